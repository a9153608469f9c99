package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.CopyingFileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results that were lost or harmed are noticed, and solved again. */
@Tag("slow")
class LostResultsTest {
  @TempDir private Path folder;

  @AfterEach
  void revive() {
    CopyingFileSystem.dieAfter(Integer.MAX_VALUE);
  }

  @Test
  void aRunThatIsKilledOrPausedOnAnObjectStore() throws IOException {
    TakeOver campaign = new TakeOver(folder, false);
    List<String> undisturbed = campaign.prepare();

    assertThat(campaign.pauseAfter(25)).isTrue();
    assertThat(campaign.tables()).isEqualTo(undisturbed);

    for (int changes : new int[] {9, 22}) {
      FileUtils.deleteDirectory(folder.resolve("out").toFile());
      CopyingFileSystem.dieAfter(changes);
      assertThat(campaign.run().status()).isEqualTo(1);
      revive();
      campaign.run().succeeded();
      assertThat(campaign.tables()).isEqualTo(undisturbed);
    }
  }

  @Test
  void aFileThatIsMissingOrOfAnotherSizeOrAStepThatIsGone() throws IOException {
    Cli.save(Campaigns.frames(0, 40), folder.resolve("frames/a.parquet"));
    Path job = Cli.job(folder, Campaigns.MODEL + "step_frames: 10");
    Path out = folder.resolve("out");
    Cli.run(job).succeeded();
    List<String> whole = Campaigns.contents(out);
    Files.delete(anyFile(out.resolve("estimates/fbsbl_step=000001")));
    Files.writeString(anyFile(out.resolve("rejects/fbsbl_step=000002")), "cut");
    FileUtils.deleteDirectory(out.resolve("estimates/fbsbl_step=000003").toFile());
    String[] words = {"is missing", "has 3 bytes", "hold 30 frames, expected 40"};

    Cli.fbsbl("export", out, "--to", folder.resolve("all.csv")).wasRefused(words);
    assertThat(Cli.run(job).succeeded().err()).contains(words);

    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(27);
    assertThat(Campaigns.contents(out)).isEqualTo(whole);
  }

  static Path anyFile(Path step) {
    return FileUtils.listFiles(step.toFile(), new String[] {"parquet"}, false)
        .iterator()
        .next()
        .toPath();
  }
}

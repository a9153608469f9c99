package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.CopyingFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run reads of an input on an object store. */
class DownloadsTest {
  @TempDir private Path folder;

  @Test
  void arrayFilesAreDownloadedOnceAndNeverAgain() throws IOException {
    Path frames = Files.createDirectories(folder.resolve("frames"));
    for (int id = 0; id < 3; id++) {
      Cli.save(Campaigns.SCENE.draw(1, id).frame().y().withGaps(8), frames.resolve(id + ".npy"));
    }
    Path job = Cli.job(folder, Campaigns.MODEL + "arrays: {axes: [row, column]}");

    Cli.run(job, "input=" + CopyingFileSystem.mount(frames)).succeeded();
    assertThat(CopyingFileSystem.bytesRead(".*npy"))
        .isEqualTo(FileUtils.sizeOfDirectory(frames.toFile()));

    // Under another URI, so that this JVM's copies are of no use.
    Path moved = Files.move(frames, folder.resolve("moved"));
    assertThat(Cli.run(job, "input=" + CopyingFileSystem.mount(moved)).succeeded().out())
        .startsWith("Nothing new");
    assertThat(CopyingFileSystem.bytesRead(".*npy")).isZero();
  }

  @Test
  void aStoreWithoutItsConnectorSaysHowToAddIt() throws IOException {
    Path job = Cli.job(folder, Campaigns.MODEL);

    Cli.run(job, "input=s3a://bucket/frames").wasRefused("deploy/s3-connector.xml", "hadoop-aws");
    Cli.run(job, "output=s3://bucket/out").wasRefused("s3a://");
  }
}

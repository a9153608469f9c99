package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Row;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.CopyingFileSystem;

/** A campaign on an object store, whose run is paused while a second one does all of its work. */
record TakeOver(Path folder, boolean replace) {
  /** Returns the tables of an undisturbed run. */
  List<String> prepare() throws IOException {
    Cli.save(Campaigns.frames(0, 20), folder.resolve("frames/a.parquet"));
    Cli.job(folder, Campaigns.MODEL + "step_frames: 10\ntracks: {}");
    Files.createDirectories(folder.resolve("out"));
    if (replace) {
      run("solver.max_active=1").succeeded();
    }
    FileUtils.copyDirectory(folder.resolve("out").toFile(), folder.resolve("start").toFile());
    run().succeeded();
    return tables();
  }

  /** Returns false if the run makes no more than so many changes. */
  boolean pauseAfter(int changes) throws IOException {
    FileUtils.deleteDirectory(folder.resolve("out").toFile());
    FileUtils.copyDirectory(folder.resolve("start").toFile(), folder.resolve("out").toFile());
    CopyingFileSystem.interruptAfter(changes, true, () -> run().succeeded());
    Cli.Result first = run();
    if (first.status() != 0) {
      assertThat(first.err()).contains("another run");
    }
    return CopyingFileSystem.wasInterrupted();
  }

  List<String> tables() {
    Path output = folder.resolve("out");
    return Stream.concat(
            Campaigns.contents(output).stream(),
            Cli.table(output, "tracks")
                .selectExpr("id", "track", "round(doa_deg, 6)")
                .collectAsList()
                .stream()
                .map(Row::toString)
                .sorted())
        .toList();
  }

  Cli.Result run(String... settings) throws IOException {
    Files.deleteIfExists(folder.resolve("out/" + RunLock.FILE)); // or it waits 30 s for the lease
    List<String> all = new ArrayList<>(List.of(settings));
    all.add("output=" + CopyingFileSystem.mount(folder.resolve("out")));
    all.add("--replace=" + replace);
    return Cli.run(folder.resolve("job.yaml"), all.toArray(String[]::new));
  }
}

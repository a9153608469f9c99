package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.fbsbl.cli.Main;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Processes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drivers that die, and disks that fill. */
class FailuresIT {
  @TempDir private Path folder;
  private Path job;
  private Path out;

  @BeforeEach
  void writeCampaign() throws IOException {
    Cli.save(Campaigns.frames(0, 10), folder.resolve("frames/a.parquet"));
    Cli.save(Campaigns.frames(10, 10), folder.resolve("frames/b.parquet"));
    job = Cli.job(folder, Campaigns.MODEL + "step_frames: 10");
    out = folder.resolve("out");
  }

  @Test
  void aFirstRunThatIsKilledResumes() throws Exception {
    int changes = changesOf(drive(0));
    List<String> undisturbed = Campaigns.contents(out);
    Set<Long> resumed = new HashSet<>();

    for (int moment = 1; moment <= 10; moment++) {
      FileUtils.deleteDirectory(out.toFile());
      drive(moment * changes / 10 - 1);
      Cli.run(job).succeeded();
      assertThat(Campaigns.contents(out)).isEqualTo(undisturbed);
      resumed.add(Campaigns.solvedThisRun(out));
    }
    assertThat(resumed).contains(18L, 9L, 0L);
  }

  /** At each of its last ten changes, which are the swap, and at two before. */
  @Test
  void aReplacementThatIsKilledKeepsOldResultsUntilNewOnesAreWhole() throws Exception {
    Cli.run(job, "solver.max_active=1").succeeded();
    List<String> old = Campaigns.contents(out);
    File original = folder.resolve("original").toFile();
    FileUtils.copyDirectory(out.toFile(), original);
    int changes = changesOf(drive(0, "--replace"));
    List<String> undisturbed = Campaigns.contents(out);

    for (int moment :
        IntStream.concat(
                IntStream.of(changes / 4, changes / 2), IntStream.range(changes - 10, changes))
            .toArray()) {
      FileUtils.deleteDirectory(out.toFile());
      FileUtils.copyDirectory(original, out.toFile());
      drive(moment, "--replace");
      if (Cli.record(out).get("status").asText().equals("complete")) {
        assertThat(Campaigns.contents(out)).isIn(old, undisturbed);
      }
      boolean swapBegan = !Cli.record(out).at("/settings/solver/max_active").isNumber();
      (swapBegan ? Cli.run(job) : Cli.run(job, "--replace")).succeeded();
      assertThat(Campaigns.contents(out)).isEqualTo(undisturbed);
    }
  }

  @Test
  void aFullOrReadOnlyDiskIsNamedAndLeavesEarlierResultsWhole() throws Exception {
    Path disk = Files.createDirectory(folder.resolve("disk"));
    List<String> mount =
        List.of("sh", "-c", "mount -t tmpfs -o size=2m tmpfs \"$0\"", disk.toString());
    assumeTrue(
        Processes.finish(Processes.start(folder.resolve("mount.log"), Map.of(), mount)) == 0,
        "mounting needs root");
    try {
      String output = "output=" + disk.resolve("out");
      Cli.run(job, output).succeeded();
      List<String> before = Campaigns.contents(disk.resolve("out"));
      Cli.save(Campaigns.frames(20, 500), folder.resolve("frames/c.parquet"));
      Files.write(
          disk.resolve("ballast"),
          new byte[(int) Files.getFileStore(disk).getUsableSpace() - 16_384]);

      Processes.output(Map.of(), "mount", "-o", "remount,ro", disk.toString());
      Cli.Result readOnly = Cli.run(job, output);
      Processes.output(Map.of(), "mount", "-o", "remount,rw", disk.toString());
      Cli.Result full = Cli.run(job, output, "step_frames=1000");

      assertThat(List.of(full.status(), readOnly.status())).containsOnly(1);
      assertThat(full.err()).contains(disk.resolve("out").toString(), "No space left");
      assertThat(readOnly.err()).contains(disk.resolve("out").toString(), "Read-only");
      assertThat(Campaigns.contents(disk.resolve("out"))).isEqualTo(before);
    } finally {
      Processes.output(Map.of(), "umount", "-l", disk.toString());
    }
  }

  /**
   * Runs the job in a JVM of its own, which dies at a change, or never for 0. Returns its output.
   */
  private String drive(int haltAt, String... flags) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Processes.JAVA,
                "@bin/jvm.options",
                "-XX:TieredStopAtLevel=1",
                "-Dfbsbl.embedded=true",
                "-Dhalt.at=" + haltAt,
                "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                job.toString(),
                "--master=local[1]",
                "--conf=spark.hadoop.fs.file.impl=" + HaltingFileSystem.class.getName()));
    command.addAll(List.of(flags));
    Path log = folder.resolve("driver.log");
    int status = Processes.finish(Processes.start(log, Map.of(), command));
    assertThat(status)
        .as(Files.readString(log))
        .isEqualTo(haltAt == 0 ? 0 : HaltingFileSystem.HALTED);
    return Files.readString(log);
  }

  private static int changesOf(String log) {
    return (int) log.lines().filter(line -> line.startsWith("change ")).count();
  }
}

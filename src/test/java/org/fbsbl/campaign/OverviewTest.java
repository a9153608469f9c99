package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.model.Scene;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.Summaries;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class OverviewTest {
  @TempDir Path folder;

  @BeforeEach
  void keepAState() {
    System.setProperty("fbsbl.stateFrames", "1");
  }

  @AfterEach
  void forgetIt() {
    System.clearProperty("fbsbl.stateFrames");
  }

  @Test
  void aGrownCampaignHasTheSummaryOfAllItsFrames() throws IOException {
    String channel = "type: channel, frequencies_hz: {start: 0, step: 1e6, count: 32}";
    Scene scene =
        Scenes.of(
            "{" + channel + ", clusters: 2, antennas: 2, snr_db: 25, faults: {noisy_rows: [3]}}",
            1);
    Path job = Cli.job(folder, "model: {" + channel + "}\nsummary: {group_by: [site]}");
    Path out = folder.resolve("out");
    // The last file repeats ten ids.
    for (int first : new int[] {0, 100, 190}) {
      Cli.save(
          Cli.frames(
              first,
              100,
              id -> scene.draw(1, id).frame(),
              id -> List.of(new FrameRows.Cell("site", DataTypes.IntegerType, id % 2))),
          folder.resolve("frames/" + first + ".parquet"));
      assertThat(Cli.run(job).succeeded().err())
          .contains("subcarrier 3 is")
          .doesNotContain("could not be drawn");
      assertThat(Cli.record(out).get("duplicate_ids").asInt()).isEqualTo(first == 190 ? 10 : 0);
    }
    assertSummaryIsFresh(out);
    try (Stream<Path> sums = Files.list(out.resolve("_state/sums"))) {
      for (Path file : sums.filter(path -> path.toString().endsWith(".parquet")).toList()) {
        Files.writeString(file, "damaged");
      }
    }
    Files.delete(out.resolve("report.html"));
    Cli.run(job).succeeded();
    assertThat(out.resolve("report.html")).exists();
    assertSummaryIsFresh(out);
    Files.delete(folder.resolve("frames/0.parquet"));
    Cli.run(job, "vanished_input=drop").succeeded();
    assertSummaryIsFresh(out);
  }

  private static void assertSummaryIsFresh(Path out) {
    assertThat(out.resolve("_state/state.json")).exists();
    Row kept = Cli.table(out, "summary").orderBy("site").head();
    Row fresh = Summaries.of(Cli.table(out, "estimates"), "site").head();
    assertThat(kept.schema().fieldNames()).isEqualTo(fresh.schema().fieldNames());
    for (String name : List.of("frames", "rejected", "mean_active", "nmse_db", "mean_solve_us")) {
      assertThat(kept.<Number>getAs(name).doubleValue())
          .isCloseTo(fresh.<Number>getAs(name).doubleValue(), within(1e-6));
    }
    // A quantile lies between two frames, of which the fresh summary takes the lower.
    assertThat(kept.<Double>getAs("nmse_median_db"))
        .isCloseTo(fresh.<Double>getAs("nmse_median_db"), within(0.2));
  }
}

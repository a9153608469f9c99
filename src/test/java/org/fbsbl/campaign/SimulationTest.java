package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class SimulationTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"linear", "doa", "channel", "sky"})
  void theSampleDataAreWhatTheirScenariosGive(String model) {
    Cli.fbsbl(
            "simulate",
            "jobs/scenarios/" + model + ".yaml",
            "--set",
            "output=" + folder.resolve("out"))
        .succeeded();

    List<Row> drawn = Cli.spark().read().parquet(folder + "/out/*.parquet").collectAsList();
    List<Row> kept =
        Cli.spark().read().parquet("sample-data/" + model + "/*.parquet").collectAsList();
    assertThat(drawn).hasSameSizeAs(kept);
    for (int i = 0; i < kept.size(); i++) {
      assertThat(Cli.doubles(drawn.get(i), "y_re"))
          .containsExactly(Cli.doubles(kept.get(i), "y_re"), within(1e-9));
    }
  }

  @Test
  void listsSweepAndBecomeColumnsAndAFrameDependsOnlyOnItsSeedAndId() throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("scenario.yaml"),
            "output: frames\n"
                + "seed: 5\n"
                + "frames: 3\n"
                + "scene: {type: linear, rows: [20, 30], block_size: 2, active_blocks: 1, snr_db:"
                + " [20.5, 40]}");

    Cli.fbsbl("simulate", scenario).succeeded();
    Cli.fbsbl("simulate", scenario).wasRefused("--replace");
    Cli.fbsbl("simulate", scenario, "--replace").succeeded();
    Cli.fbsbl("simulate", scenario, "--replace", "--set", "output=" + folder)
        .wasRefused("no simulation's");
    Cli.run(
            Cli.job(
                folder,
                "model: {type: linear, dictionary: frames/_dictionaries, block_size: 2}\n"
                    + "summary: {group_by: [rows, snr_db]}"))
        .succeeded();

    List<Row> summary = Cli.table(folder.resolve("out"), "summary").collectAsList();
    assertThat(summary)
        .extracting(row -> row.get(0) + " " + row.get(1) + " " + row.get(2))
        .containsExactly("20 20.5 3", "20 40.0 3", "30 20.5 3", "30 40.0 3");
    assertThat(summary.get(3).<Double>getAs("nmse_db")).isLessThan(-40);
    GaussianScene last =
        new GaussianScene(
            GaussianScene.dictionary(30, 60, false, 5),
            2,
            GaussianScene.Weights.independent(1),
            40);
    assertThat(Cli.doubles(Cli.table(folder, "frames").where("id = 10").head(), "y_re"))
        .isEqualTo(last.draw(5, 10).frame().y().re());
  }

  @Test
  void reproduceWritesATableAndAChart() throws IOException {
    Cli.fbsbl("reproduce", "thresholds", "--to", folder).succeeded();
    Cli.fbsbl("reproduce", "treshold", "--to", folder).wasRefused("Did you mean thresholds?");

    // Under Jeffreys' prior, x̂ = y (1 − 1/α²) above α = 1.
    assertThat(Files.readAllLines(folder.resolve("thresholds.csv")))
        .anyMatch(line -> line.matches("d = 10,F-BSBL-v,2,.*,1\\.5"));
    assertThat(folder.resolve("thresholds.html")).content().contains("F-BSBL-iv (c=1)");
  }
}

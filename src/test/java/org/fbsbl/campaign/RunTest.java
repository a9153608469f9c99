package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.linalg.Blas;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Oracle;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
  private static final GaussianScene SMALL =
      new GaussianScene(
          GaussianScene.dictionary(30, 60, true, 1), 3, GaussianScene.Weights.independent(2), 30);

  @TempDir private Path folder;

  @Test
  void algorithmOneReachesTheOracleOnThePapersScene() throws IOException {
    GaussianScene scene = GaussianScene.paper(200, 15, 1);
    Cli.save(Cli.frames(scene, 0, 1000), folder.resolve("frames/a.parquet"));
    Cli.save(scene.phi(), folder.resolve("phi.npy"));

    Cli.run(
            Cli.job(
                folder,
                "model: {type: linear, dictionary: phi.npy, block_size: 10}\n"
                    + "solver: {schedule: paper}"))
        .succeeded();

    Row summary = Cli.summary(folder.resolve("out"));

    assertThat(summary.<Double>getAs("nmse_db")).isCloseTo(Oracle.nmseDb(scene, 1000), within(0.2));
    assertThat(summary.<Double>getAs("support_exact_rate")).isGreaterThanOrEqualTo(0.93);
    assertThat(Cli.record(folder.resolve("out")).get("blas").asText()).isEqualTo(Blas.name());
  }

  @Test
  void framesNameTheirDictionaryInATable() throws IOException {
    GaussianScene other =
        new GaussianScene(GaussianScene.dictionary(24, 36, true, 2), 3, SMALL.weights(), 30);
    List<GaussianScene> scenes = List.of(SMALL, other);
    List<List<FrameRows.Cell>> table = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      table.add(new ArrayList<>(FrameRows.cells(FlatMatrix.of("phi", scenes.get(i).phi()))));
      table
          .get(i)
          .addAll(
              List.of(integer("dictionary_id", i), integer("rows", scenes.get(i).phi().rows())));
    }
    Cli.save(
        Cli.spark()
            .createDataFrame(
                table.stream().map(FrameRows::row).toList(), FrameRows.schema(table.get(0))),
        folder.resolve("phis.parquet"));
    Cli.save(
        Cli.frames(
            0,
            41,
            id -> scenes.get(id % 2).draw(1, id).frame(),
            id -> List.of(integer("dictionary_id", id == 40 ? 9 : id % 2))),
        folder.resolve("frames/a.parquet"));

    Cli.run(Cli.job(folder, "model: {type: linear, dictionary: phis.parquet, block_size: 3}"))
        .succeeded();

    assertThat(Cli.summary(folder.resolve("out")).<Double>getAs("nmse_db")).isLessThan(-30);
    assertThat(Cli.table(folder.resolve("out"), "rejects").head().<String>getAs("reason"))
        .contains("dictionary_id is 9");
  }

  @Test
  void framesBringTheirOwnDictionaryNoiseAndColumns() throws IOException {
    List<FrameRows.Cell> extra =
        new ArrayList<>(FrameRows.cells(FlatMatrix.of("phi", SMALL.phi())));
    extra.addAll(
        List.of(
            new FrameRows.Cell("Known_Noise_Variance", DataTypes.DoubleType, 2e-4),
            integer("residual", 5),
            integer("file", 6)));
    Cli.save(
        Cli.frames(0, 8, id -> SMALL.draw(1, id).frame(), id -> extra),
        folder.resolve("frames/site=007/a b+[1]%.parquet"));

    Cli.run(
            Cli.job(
                folder,
                "model: {type: linear, rows: 30, block_size: 3}\n"
                    + "summary: {group_by: [SITE, residual, file]}"))
        .succeeded();

    Row estimate = Cli.table(folder.resolve("out"), "estimates").head();
    assertThat(estimate.<Double>getAs("noise_variance")).isEqualTo(2e-4);
    assertThat(estimate.<Integer>getAs("input_residual")).isEqualTo(5);
    assertThat(estimate.<String>getAs("source_file")).isEqualTo("site=007/a b+[1]%.parquet");
    assertThat(Cli.doubles(estimate, "x_variance")).hasSize(60);
    assertThat(Cli.summary(folder.resolve("out")).toString()).startsWith("[007,5,6,8,0,");
    assertThat(Cli.summary(folder.resolve("out")).<Double>getAs("nmse_db")).isLessThan(-30);
  }

  @Test
  void aWrongPhaseSignIsWarnedOf() {
    Cli.Result result =
        Cli.run(Cli.USER_FILES.resolve("job.yaml"), "output=" + folder, "model.phase_sign=-1")
            .succeeded();

    assertThat(result.err()).contains("phase_sign");
  }

  @Test
  void aBadJobOrTableStopsTheRunBeforeAnythingIsWritten() throws IOException {
    Cli.save(Cli.frames(SMALL, 0, 2), folder.resolve("frames/a.parquet"));
    Cli.save(Cli.frames(SMALL, 0, 2).drop("y_re"), folder.resolve("no-y.parquet"));
    Cli.save(
        Cli.frames(SMALL, 0, 2).withColumn("y_re", lit("text")), folder.resolve("text.parquet"));
    Cli.save(SMALL.phi(), folder.resolve("phi.npy"));
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("frames"));
    Path job = Cli.job(folder, "model: {type: linear, dictionary: phi.npy, block_size: 3}");

    Cli.run(job, "input=" + folder.resolve("no-y.parquet"))
        .wasRefused("no-y.parquet", "needs a column y_re");
    Cli.run(job, "input=" + folder.resolve("text.parquet")).wasRefused("y_re has the type string");
    Cli.run(job, "input=" + folder.resolve("nothing")).wasRefused("nothing does not exist");
    Cli.run(job, "model.block_size=7").wasRefused("60 columns", "blocks of 7");
    Cli.run(job, "summary.group_by=di").wasRefused("Did you mean id?");
    Cli.run(job, "output=" + folder.resolve("link/out")).wasRefused("overlaps");
    Cli.run(job, "output=" + folder).wasRefused("overlaps");
    Cli.run(job, "input=" + folder.resolve("[fo]*")).wasRefused("overlaps");

    assertThat(folder.resolve("out")).doesNotExist();
  }

  private static FrameRows.Cell integer(String name, int value) {
    return new FrameRows.Cell(name, DataTypes.IntegerType, value);
  }

  @Test
  @Tag("slow")
  void theReportsExamplesAreFixedRowsOfALargeFile(@TempDir Path large) throws IOException {
    // Some 120 of these frames fill the 8 MB that the examples are spread over.
    Cli.save(
        Cli.frames(Campaigns.SCENE, 0, 200)
            .withColumn("ballast", functions.array_repeat(lit(0.0), 8192)),
        large.resolve("frames/a.parquet"));
    Path largeJob = Cli.job(large, Campaigns.MODEL);
    List<List<String>> examples = new ArrayList<>();

    for (int stepFrames : new int[] {200, 70}) {
      Cli.run(largeJob, "step_frames=" + stepFrames, "--replace").succeeded();
      examples.add(
          Pattern.compile("\"Frame \\d+\"")
              .matcher(Files.readString(large.resolve("out/report.html")))
              .results()
              .map(java.util.regex.MatchResult::group)
              .toList());
    }

    assertThat(examples.get(0)).hasSize(4).isEqualTo(examples.get(1));
  }
}

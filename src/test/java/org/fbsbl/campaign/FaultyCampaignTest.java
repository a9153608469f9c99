package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.Trigger;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Duck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Frames with a noisy sensor and null samples, from the input to the exports. */
class FaultyCampaignTest {
  private static final ArrayScene SCENE =
      new ArrayScene(
          SensorArray.uniformLine(8, 0.5, 1, null),
          new double[] {20},
          3,
          null,
          ArrayScene.Signals.independent(20),
          20);
  private static final String MODEL =
      "model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1, missing: skip}";

  private static final String TOLD = "dB noisier than the others in 100% of the frames";

  @TempDir private Path folder;

  @Test
  @Tag("slow")
  void faultsAreToldAndTheirColumnsYieldToALaterFile() throws Exception {
    Path job = Cli.job(folder, MODEL);
    Path out = folder.resolve("out");
    Cli.save(frames(0), folder.resolve("frames/a.parquet"));
    assertThat(Cli.run(job).succeeded().err()).contains(TOLD).doesNotContain("could not be drawn");

    Cli.save(frames(5).withColumn("Faults", lit(7)), folder.resolve("frames/b.parquet"));
    Cli.run(job).succeeded();

    assertThat(Cli.record(out).get("warnings").toString()).contains(TOLD);
    assertThat(Cli.record(out).get("findings").findValuesAsText("kind"))
        .containsExactly("noisy_row");
    assertThat(out.resolve("report.html")).content().containsOnlyOnce("sensor 3 is ");
    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(5);
    assertThat(
            Duck.query(
                "select distinct concat_ws(' ', source_file, Faults, fbsbl_faults[1],"
                    + " suspect_rows) from '"
                    + out
                    + "/estimates/**/*.parquet'"))
        .containsExactlyInAnyOrder("a.parquet noisy_row:3 [3]", "b.parquet 7 noisy_row:3 [3]");
    for (String name : List.of("all.npz", "all.mat", "all.csv")) {
      Cli.fbsbl("export", out, "--to", folder.resolve(name)).succeeded();
    }
    assertThat(folder.resolve("all.csv")).content().contains("suspect_rows_0", "[noisy_row:3]");
  }

  @Test
  void checkAndRunWarnOfAMistake() throws Exception {
    Path job = Cli.job(folder, MODEL);
    Cli.save(Cli.frames(SCENE, 0, 2).drop("y_im"), folder.resolve("frames/a.parquet"));

    assertThat(Cli.run(job).succeeded().err()).contains("samples are real");
    assertThat(Cli.fbsbl("check", job).succeeded().err()).contains("samples are real");
  }

  /** A stream is read as rows, and a batch as Spark's internal rows. */
  @Test
  void aStreamSkipsNullRowsAndYieldsNamesToo() throws Exception {
    String nested = "transform(sequence(0, 7), n -> if(n = 6, null, slice(y_re, 20 * n + 1, 20)))";
    Dataset<Row> frames =
        frames(0)
            .withColumn("y_re", expr(nested))
            .withColumn("faults", lit(1))
            .withColumn("FBSBL_faults", lit(2));
    Cli.save(frames, folder.resolve("frames/a.parquet"));
    FbsblTransformer solver = FbsblTransformer.fromJob(MODEL);

    solver
        .transform(
            Cli.spark()
                .readStream()
                .schema(frames.schema())
                .parquet(folder.resolve("frames").toString()))
        .writeStream()
        .trigger(Trigger.AvailableNow())
        .option("checkpointLocation", folder.resolve("state").toString())
        .start(folder.resolve("out").toString())
        .awaitTermination();

    for (Dataset<Row> estimates : List.of(Cli.table(folder, "out"), solver.transform(frames))) {
      assertThat(
              estimates
                  .selectExpr("faults", "fbsbl_faults", "fbsbl_fbsbl_faults[0]")
                  .collectAsList())
          .hasSize(5)
          .containsOnly(RowFactory.create(1, 2, "noisy_row:3"));
    }
  }

  private static Dataset<Row> frames(int firstId) {
    String damage =
        "transform(%s, (y, i) -> case when i = 7 then null when i div 20 = 3 then y + 3 *"
            + " sin(hash(y)) else y end)";
    return Cli.frames(SCENE, firstId, 5)
        .withColumn("y_re", expr(damage.formatted("y_re")))
        .withColumn("y_im", expr(damage.formatted("y_im")));
  }
}

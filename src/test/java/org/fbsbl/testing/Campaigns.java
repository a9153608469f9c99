package org.fbsbl.testing;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.doa.ArrayScene;

/** A small campaign of angles, and ways to look at its output. */
public final class Campaigns {
  public static final String MODEL =
      "model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}\nmax_rejected: 1\n";
  public static final ArrayScene SCENE =
      new ArrayScene(
          SensorArray.uniformLine(8, 0.5, 1, null),
          new double[] {-20, 30},
          3,
          null,
          ArrayScene.Signals.independent(4),
          25);

  private Campaigns() {}

  /** Frames with ids from {@code firstId} on. Each tenth, from 9, is bad. */
  public static Dataset<Row> frames(int firstId, int count) {
    return Cli.frames(SCENE, firstId, count)
        .withColumn(
            "y_im",
            when(col("id").mod(10).equalTo(9), functions.array(lit(1.0))).otherwise(col("y_im")));
  }

  /** The three tables as sorted text, to six digits and without times. */
  public static List<String> contents(
      Dataset<Row> estimates, Dataset<Row> rejects, Dataset<Row> summary) {
    Stream<Dataset<Row>> tables =
        Stream.of(
            estimates.selectExpr(
                "id",
                "source_file",
                "source_row",
                "transform(doa_deg, angle -> round(angle, 6))",
                "round(noise_variance, 6)"),
            rejects.select("id", "file", "reason"),
            summary.selectExpr("frames", "rejected", "mean_active", "round(ospa_deg, 6)"));
    return tables
        .flatMap(table -> table.collectAsList().stream().map(Row::toString).sorted())
        .toList();
  }

  public static List<String> contents(Path output) {
    assertThat(Cli.record(output).get("status").asText()).isEqualTo("complete");
    return contents(
        Cli.table(output, "estimates"), Cli.table(output, "rejects"), Cli.table(output, "summary"));
  }

  public static long solvedThisRun(Path output) {
    return Cli.record(output).get("solved_this_run").asLong();
  }
}

package org.fbsbl.exchange;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Duck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  @TempDir private static Path folder;
  private static Path out;
  private static List<Row> estimates;

  /** Frames with two sources, and frames with none, so that the lists are ragged. */
  @BeforeAll
  static void run() throws IOException {
    Column silent = when(col("id").equalTo(1), functions.array_repeat(lit(0.0), 32));
    Dataset<Row> frames =
        Campaigns.frames(0, 10)
            .withColumn("my note", lit("=1+1"))
            .withColumn("y_re", silent.otherwise(col("y_re")))
            .withColumn("y_im", silent.otherwise(col("y_im")));
    Cli.save(frames, folder.resolve("frames/a.parquet"));
    Cli.run(Cli.job(folder, Campaigns.MODEL)).succeeded();
    out = folder.resolve("out");
    estimates = Cli.table(out, "estimates").orderBy("id").collectAsList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.npz", "a.mat"})
  void arraysHaveARowForEachFrame(String name) throws IOException {
    Cli.fbsbl("export", out, "--to", folder.resolve(name)).succeeded();

    try (ArrayFile file = ArrayFile.open(folder.resolve(name))) {
      assertThat(file.named("id").readAll().re()).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8);
      Matrix amplitudes = file.named("amplitude").readAll().matrix(-1, 0, 0, 1);
      assertThat(amplitudes.rowRange(2, 1).rowMajorIm())
          .startsWith(Cli.doubles(estimates.get(2), "amplitude_im"));
      assertThat(file.named("doa_deg").readAll().matrix(-1, 0, 0, 1).re(1, 0)).isNaN();
    }
  }

  @Test
  void textInACsvCannotRunAsAFormula() throws IOException {
    Cli.fbsbl("export", out, "--to", folder.resolve("a.csv")).succeeded();
    Cli.fbsbl("export", folder, "--to", folder.resolve("b.csv")).wasRefused("run.json");

    List<String> lines = Files.readAllLines(folder.resolve("a.csv"));
    List<String> header = List.of(lines.get(0).split(","));
    assertThat(lines).hasSize(10);
    assertThat(lines.get(1).split(",")[header.indexOf("my note")]).isEqualTo("'=1+1");
    assertThat(Double.parseDouble(lines.get(1).split(",")[header.indexOf("doa_deg_1")]))
        .isEqualTo(Cli.doubles(estimates.get(0), "doa_deg")[1]);
  }

  @ParameterizedTest
  @CsvSource({"estimates, count(doa_deg[1]), 8", "rejects, sum(id), 9", "summary, sum(frames), 10"})
  void duckDbReadsTheTablesAsTheyAre(String table, String query, String expected)
      throws SQLException {
    assertThat(Duck.query("select " + query + " from '" + out.resolve(table) + "/**/*.parquet'"))
        .containsExactly(expected);
  }
}

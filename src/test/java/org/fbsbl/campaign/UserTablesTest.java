package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One campaign, as different tools save it. */
@Tag("slow")
class UserTablesTest {
  private static final Path JOB = Cli.USER_FILES.resolve("job.yaml");
  private static List<Row> clean;

  @TempDir private Path output;

  @BeforeAll
  static void solveTheCleanFile(@TempDir Path output) {
    Cli.run(JOB, "output=" + output).succeeded();
    clean = estimates(output);
  }

  @ParameterizedTest
  @ValueSource(strings = {"float32", "int16", "nested-lists", "upper-case", "no-id"})
  void otherTypesShapesAndNamesGiveTheSameEstimates(String form) {
    run(form).succeeded();
    assertThat(Cli.table(output, "estimates").select("id").distinct().count()).isEqualTo(6);
    assertSameAsClean();
  }

  @Test
  void aNanosecondTimestampStaysTheSameTime() {
    run("nanosecond-time").succeeded();

    assertSameAsClean();
    Dataset<Row> estimates = Cli.table(output, "estimates");
    String name =
        Arrays.stream(estimates.schema().fields())
            .filter(field -> field.dataType().typeName().startsWith("timestamp"))
            .findFirst()
            .orElseThrow()
            .name();
    SparkSession spark = Cli.spark();
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    List<Long> nanos =
        spark
            .read()
            .parquet(Cli.USER_FILES.resolve("nanosecond-time.parquet").toString())
            .select(name)
            .as(Encoders.LONG())
            .collectAsList();
    assertThat(
            estimates
                .select(functions.unix_micros(col(name).cast("timestamp")))
                .as(Encoders.LONG())
                .collectAsList())
        .containsExactlyInAnyOrderElementsOf(nanos.stream().map(time -> time / 1000).toList());
  }

  @Test
  void oddNamesCanBeGroupedByAndStayText() {
    String[] names =
        Cli.spark()
            .read()
            .parquet(Cli.USER_FILES.resolve("odd-names.parquet").toString())
            .drop("id", "y_re", "y_im", "true_doa_deg")
            .columns();

    run("odd-names", "summary.group_by=['" + String.join("', '", names) + "']").succeeded();

    assertSameAsClean();
    Dataset<Row> summary = Cli.table(output, "summary");
    assertThat(summary.columns()).startsWith(names);
    assertThat(summary.collectAsList().toString()).contains("007");
  }

  @Test
  void badRowsAreRejectedWithTheirReasons() {
    Cli.Result result = run("bad-rows");

    assertThat(result.status()).isEqualTo(3);
    assertSameAsClean();
    List<Row> rejects =
        Cli.table(output, "rejects").orderBy("id").select("id", "file", "reason").collectAsList();
    assertThat(rejects)
        .extracting(row -> row.<Number>getAs(0).intValue())
        .containsExactly(100, 101, 102, 103, 104, 105, 106);
    assertThat(rejects).extracting(row -> row.getString(1)).containsOnly("bad-rows.parquet");
    List<String> causes =
        List.of(
            "NaN",
            "Infinity",
            "null at index",
            "expected a multiple of the 8 rows",
            "is null",
            "is empty",
            "expected 40");
    IntStream.range(0, 7)
        .forEach(i -> assertThat(rejects.get(i).getString(2)).contains(causes.get(i)));
    assertThat(Cli.summary(output).<Long>getAs("frames")).isEqualTo(13);
    assertThat(Cli.summary(output).<Long>getAs("rejected")).isEqualTo(7);
    assertThat(Cli.summary(output).<Double>getAs("nmse_db")).isNull();
  }

  private Cli.Result run(String form, String... more) {
    Stream<String> paths =
        Stream.of("input=" + Cli.USER_FILES.resolve(form + ".parquet"), "output=" + output);
    return Cli.run(JOB, Stream.concat(paths, Stream.of(more)).toArray(String[]::new));
  }

  private void assertSameAsClean() {
    List<Row> estimates = estimates(output);
    assertThat(estimates).hasSize(6);
    for (int i = 0; i < 6; i++) {
      assertThat(Cli.doubles(estimates.get(i), "doa_deg"))
          .isNotEmpty()
          .containsExactly(Cli.doubles(clean.get(i), "doa_deg"), within(1e-9));
    }
  }

  private static List<Row> estimates(Path output) {
    return Cli.table(output, "estimates").orderBy("source_row").collectAsList();
  }
}

package org.fbsbl.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Duck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bulk writer, against two readers. */
class TableFileTest {
  private static final int ROWS = 30_000;
  private static final StructType SCHEMA =
      new StructType()
          .add("x", FrameRows.DOUBLES)
          .add("id", DataTypes.IntegerType)
          .add("unused", DataTypes.StringType)
          .add("empty", FrameRows.DOUBLES);

  @TempDir private static Path folder;
  private static String path;

  /** Enough noise for many pages and two row groups. */
  @BeforeAll
  static void write() throws IOException {
    path = folder.resolve("table.parquet").toString();
    TableLayout layout =
        new TableLayout(
            List.of(
                TableLayout.Column.of(SCHEMA, "id", "id"),
                TableLayout.Column.of(SCHEMA, "x", "x.re"),
                TableLayout.Column.of(SCHEMA, "empty", "empty")));
    try (TableFile file =
        new TableFile(
            layout,
            TableFile.configuration(Cli.spark().sessionState().conf(), new Configuration()),
            new org.apache.hadoop.fs.Path(path))) {
      for (int id = 0; id < ROWS; id++) {
        double[] list = list(id);
        file.add(
            new GenericInternalRow(
                new Object[] {
                  list == null ? null : UnsafeArrayData.fromPrimitiveArray(list),
                  id,
                  UTF8String.EMPTY_UTF8,
                  UnsafeArrayData.fromPrimitiveArray(new double[0])
                }));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void sparkFindsEachListThroughThePageIndex(boolean vectorized) {
    SparkSession spark = Cli.spark();
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", vectorized);
    Dataset<Row> table = spark.read().parquet(path);
    List<Row> rows = table.where("id < 500 or id >= 29500").collectAsList();

    assertThat(table.columns()).containsExactly("id", "x.re", "empty");
    assertThat(table.where("`x.re` is not null").count()).isEqualTo(ROWS * 9 / 10);
    assertThat(rows)
        .hasSize(1000)
        .allSatisfy(
            row -> {
              assertThat(row.isNullAt(1) ? null : FrameRows.doubles(row, 1))
                  .isEqualTo(list(row.getInt(0)));
              assertThat(row.getList(2)).isEmpty();
            });
  }

  @Test
  void duckDbReadsTheSameLengthsAndValues() throws Exception {
    List<String> expected =
        IntStream.range(0, ROWS)
            .mapToObj(TableFileTest::list)
            .map(
                list ->
                    list == null
                        ? null
                        : list.length
                            + " "
                            + (list.length == 0 ? "" : (long) (1e9 * list[list.length - 1])))
            .toList();

    assertThat(
            Duck.query(
                "select len(x) || concat(' ', floor(1e9 * x[-1])::bigint) from '"
                    + path
                    + "' rows(id, x) order by id"))
        .isEqualTo(expected);
    assertThat(Duck.query("select distinct row_group_id from parquet_metadata('" + path + "')"))
        .hasSize(2);
    assertThat(
            Duck.query(
                "select sum(stats_null_count) || ' ' || round(max(stats_max_value::double)) from"
                    + " parquet_metadata('"
                    + path
                    + "') where column_id = 1"))
        .containsExactly(ROWS / 10 + ROWS / 400 + " 1.0");
  }

  private static double[] list(int id) {
    return id % 10 == 3 ? null : new SplittableRandom(id).doubles(id % 400).toArray();
  }
}

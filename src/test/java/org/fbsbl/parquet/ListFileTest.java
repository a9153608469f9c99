package org.fbsbl.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Duck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The streaming reader, on the same lists as other writers store them. */
class ListFileTest {
  private static final int ROWS = 5000;
  private static final List<String> COLUMNS = List.of("doubles", "floats", "shorts", "nested");

  /** Null and empty lists, null elements, long runs and short ones. */
  private static final String TABLE =
      """
      select id, doubles, doubles::float[] as floats, doubles::smallint[] as shorts,
        case when id % 7 != 3 then [doubles, [], [id, null], doubles][1 : id % 5] end as nested
      from (select id, case when id % 11 != 5 then
          [if((id + i) % (id % 300 + 2) = 0, null, (id * i) % 1009) for i in range(id % 13 * (id % 17))]::double[]
        end as doubles from range(5000) numbers(id)) order by id\
      """;

  private static List<List<String>> expected;

  @TempDir private Path folder;

  @BeforeAll
  static void askDuckDbForTheLists() throws Exception {
    expected = new ArrayList<>();
    for (String column : COLUMNS) {
      String type = column.equals("nested") ? "double[][]" : "double[]";
      expected.add(
          Duck.query(
              "select coalesce("
                  + column
                  + "::"
                  + type
                  + "::varchar, 'NULL') from ("
                  + TABLE
                  + ")"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "compression snappy",
        "compression zstd, row_group_size 2048",
        "compression gzip, parquet_version v2",
        "compression brotli",
        "compression lz4_raw, dictionary_size_limit 0",
        "compression uncompressed, parquet_version v2, dictionary_size_limit 0"
      })
  @Tag("slow")
  void readsWhatDuckDbWrites(String options) throws Exception {
    assertReads(fromDuckDb(options));
  }

  @ParameterizedTest
  @CsvSource({"v1, false, false", "v1, true, true", "v2, false, false", "v2, true, false"})
  void readsWhatSparkWrites(String version, boolean dictionary, boolean legacyLists)
      throws Exception {
    SparkSession spark = Cli.spark();
    spark.conf().set("spark.sql.parquet.writeLegacyFormat", legacyLists);
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    spark
        .read()
        .parquet(fromDuckDb("compression snappy").toString())
        .coalesce(1)
        .write()
        .option("parquet.writer.version", version)
        .option("parquet.enable.dictionary", dictionary)
        .option("parquet.page.size", 4096)
        .option("parquet.block.size", 1 << 19)
        .parquet(folder.resolve("spark").toString());

    try (Stream<Path> files = Files.list(folder.resolve("spark"))) {
      assertReads(
          files.filter(file -> file.toString().endsWith(".parquet")).findAny().orElseThrow());
    }
  }

  @Test
  @SuppressWarnings("deprecation")
  void aListMaySpanPages() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType("message frames { repeated double y; }");
    org.apache.hadoop.fs.Path path =
        new org.apache.hadoop.fs.Path(folder.resolve("split.parquet").toUri());
    ParquetFileWriter writer = new ParquetFileWriter(new Configuration(), schema, path);
    writer.start();
    writer.startBlock(2);
    writer.startColumn(schema.getColumns().get(0), 4, CompressionCodecName.UNCOMPRESSED);
    for (int page = 0; page < 2; page++) {
      // Packed repetition levels 0, 1 and then 1, 0; a run of two definition levels 1; two values.
      ByteBuffer bytes = ByteBuffer.allocate(28).order(ByteOrder.LITTLE_ENDIAN);
      bytes.putInt(2).put(new byte[] {3, (byte) (2 - page)}).putInt(2).put(new byte[] {4, 1});
      bytes.putDouble(2 * page + 1).putDouble(2 * page + 2);
      writer.writeDataPage(
          2, 28, BytesInput.from(bytes.array()), Encoding.RLE, Encoding.RLE, Encoding.PLAIN);
    }
    writer.endColumn();
    writer.endBlock();
    writer.end(Map.of());

    try (ListFile file = new ListFile(new Configuration(), path, List.of("y"))) {
      assertThat(file.row(0).getArray(0).toDoubleArray()).containsExactly(1, 2, 3);
      assertThat(file.row(1).getArray(0).toDoubleArray()).containsExactly(4);
    }
  }

  @Test
  void leavesOtherColumnsToSpark() throws Exception {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            """
            message frames { repeated double bare; optional double lone; repeated int64 longs;
              repeated int32 unsigned (UINT_32); repeated int32 cents (DECIMAL(5, 2)); }\
            """);

    assertThat(
            schema.getFields().stream()
                .flatMap(field -> ListColumn.of(schema, field.getName()).stream())
                .map(ListColumn::name))
        .containsExactly("bare");
  }

  private Path fromDuckDb(String options) throws Exception {
    Path file = folder.resolve("duck.parquet");
    Duck.query("copy (" + TABLE + ") to '" + file + "' (" + options + ")");
    return file;
  }

  private static void assertReads(Path path) throws IOException {
    try (ListFile file =
        new ListFile(new Configuration(), new org.apache.hadoop.fs.Path(path.toUri()), COLUMNS)) {
      // In order, and then with jumps both ways.
      for (int index :
          IntStream.concat(IntStream.range(0, ROWS), new Random(1).ints(10, 0, ROWS)).toArray()) {
        InternalRow row = file.row(index);
        for (int column = 0; column < COLUMNS.size(); column++) {
          assertThat(
                  text(
                      row.isNullAt(column) ? null : row.getArray(column),
                      COLUMNS.get(column).equals("nested")))
              .isEqualTo(expected.get(column).get(index));
        }
      }
      assertThatThrownBy(() -> file.row(ROWS)).hasMessageContaining("no row 5000");
    }
  }

  private static String text(ArrayData list, boolean nested) {
    return list == null
        ? "NULL"
        : IntStream.range(0, list.numElements())
            .mapToObj(
                i ->
                    list.isNullAt(i)
                        ? "NULL"
                        : nested
                            ? text(list.getArray(i), false)
                            : String.valueOf(list.getDouble(i)))
            .collect(Collectors.joining(", ", "[", "]"));
  }
}

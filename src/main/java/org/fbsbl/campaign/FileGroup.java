package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.job.Storage;
import org.fbsbl.parquet.ListColumn;
import org.fbsbl.parquet.StoredSchema;
import org.fbsbl.spark.FallbackScan;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.InternalRows;
import org.fbsbl.spark.Names;

/** Input files that can be read as one: the same columns, under the same kind of folders. */
final class FileGroup {

  /** Where a frame came from, until the user's own columns are out of the way. */
  static final String RAW_FILE = "__fbsbl_file";

  static final String RAW_ROW = FallbackScan.ROW;

  private static final String RAW_URI = FallbackScan.FILE_URI;

  private static final double READERS_SHARE = 0.7;

  record Key(Footer.Form form, List<String> partitionKeys) {
    static Key of(InputFile file) {
      return new Key(file.footer().form(), file.partitionKeys());
    }
  }

  private final SparkSession spark;
  private final Key key;
  private final InputFile example;
  private final StructType stored;

  FileGroup(SparkSession spark, InputFile example) throws IOException {
    this.spark = spark;
    this.example = example;
    key = Key.of(example);
    stored = StoredSchema.of(spark, example.path());
  }

  /** The user's columns, those of the folders' names among them. */
  StructType schema() {
    return scan(List.of(example), List.of()).drop(RAW_FILE, RAW_ROW, RAW_URI).schema();
  }

  /** The rows that a condition on {@link #RAW_FILE} and {@link #RAW_ROW} chooses. */
  Dataset<Row> read(List<InputFile> files, Column chosen) {
    Optional<InternalRows> internal = InternalRows.in(spark);
    List<ListColumn> streamed =
        internal.isPresent() ? StreamedLists.in(key.form().schema()) : List.of();
    Dataset<Row> rows = scan(files, streamed.stream().map(ListColumn::name).toList()).where(chosen);
    return streamed.isEmpty()
        ? rows
        : StreamedLists.addTo(rows, streamed, internal.orElseThrow(), mostReaders(files));
  }

  private int mostReaders(List<InputFile> files) {
    return spark.sparkContext().isLocal()
        ? mostReaders(
            files, Runtime.getRuntime().maxMemory(), spark.sparkContext().defaultParallelism())
        : Integer.MAX_VALUE;
  }

  /** In local mode all readers share one heap, and a page can be large. */
  static int mostReaders(List<InputFile> files, long heapBytes, int cores) {
    long readerBytes =
        files.stream().mapToLong(file -> file.footer().readerBytes()).max().orElse(1);
    double fitting = READERS_SHARE * (double) heapBytes / (double) readerBytes;
    return fitting < cores ? Math.max(1, (int) fitting) : Integer.MAX_VALUE;
  }

  private Dataset<Row> scan(List<InputFile> files, List<String> leftOut) {
    StructType wanted =
        new StructType(
            Arrays.stream(stored.fields())
                .filter(field -> !leftOut.contains(field.name()))
                .toArray(StructField[]::new));
    List<Column> columns = new ArrayList<>();
    for (StructField field : wanted.fields()) {
      columns.add(FrameColumn.asListIfItShouldBe(field, restoreTime(field)).as(field.name()));
    }
    List<String> keys = key.partitionKeys();
    Column name = unescape(functions.substring_index(col(RAW_URI), "/", -keys.size() - 1));
    for (int i = 0; i < keys.size(); i++) {
      if (!keys.get(i).isEmpty() && Names.find(stored, keys.get(i)).isEmpty()) {
        Column value = functions.regexp_extract(functions.split(name, "/").getItem(i), "=(.*)", 1);
        columns.add(
            when(value.notEqual("__HIVE_DEFAULT_PARTITION__"), unescape(value)).as(keys.get(i)));
      }
    }
    columns.add(name.as(RAW_FILE));
    columns.add(col(RAW_ROW));
    columns.add(col(RAW_URI));
    return open(files, wanted).select(columns.toArray(Column[]::new));
  }

  /** At least the wanted columns, {@link #RAW_ROW} and {@link #RAW_URI}. */
  private Dataset<Row> open(List<InputFile> files, StructType wanted) {
    if (!key.form().suitsSpark()) {
      Map<Path, Long> lengths = new LinkedHashMap<>();
      files.forEach(file -> lengths.put(file.path(), file.bytes()));
      return FallbackScan.read(spark, lengths, wanted);
    }
    // recursiveFileLookup turns off Spark's partition columns, which would make 7 of 007.
    return spark
        .read()
        .schema(stored)
        .option("recursiveFileLookup", true)
        .parquet(files.stream().map(file -> Storage.literal(file.path())).toArray(String[]::new))
        .select(
            col("*"),
            col("_metadata.row_index").as(RAW_ROW),
            col("_metadata.file_path").as(RAW_URI));
  }

  /** Spark reads a nanosecond timestamp only as a long, and keeps times to the microsecond. */
  private Column restoreTime(StructField field) {
    Column column = Names.column(field.name());
    Type type = key.form().schema().getType(field.name());
    if (field.dataType().equals(DataTypes.LongType)
        && type.getLogicalTypeAnnotation()
            instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
      Column instant =
          functions.timestamp_micros(functions.call_function("div", column, lit(1000L)));
      return time.isAdjustedToUTC() ? instant : instant.cast(DataTypes.TimestampNTZType);
    }
    return column;
  }

  /** Decodes %XX, and leaves a plus or a lone percent sign alone. */
  private static Column unescape(Column text) {
    Column guarded =
        functions.regexp_replace(
            functions.regexp_replace(text, "%(?![0-9a-fA-F]{2})", "%25"), "\\+", "%2B");
    return when(text.contains("%"), functions.url_decode(guarded)).otherwise(text);
  }
}

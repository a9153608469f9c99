package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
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
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.InternalRows;
import org.fbsbl.spark.Names;

/** Input files that Spark can read as one: the same columns, under the same kind of folders. */
final class FileGroup {

  /** Where a frame came from, until the user's own columns are out of the way. */
  static final String RAW_FILE = "__fbsbl_file";

  static final String RAW_ROW = "__fbsbl_row";

  private static final String RAW_URI = "__fbsbl_uri";

  private static final double READERS_SHARE = 0.7;

  record Key(MessageType schema, List<String> partitionKeys) {
    static Key of(InputFile file) {
      return new Key(file.footer().schema(), file.partitionKeys());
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
    List<ListColumn> streamed = internal.isPresent() ? StreamedLists.in(key.schema()) : List.of();
    Dataset<Row> rows = scan(files, streamed.stream().map(ListColumn::name).toList()).where(chosen);
    return streamed.isEmpty()
        ? rows
        : StreamedLists.addTo(rows, streamed, internal.orElseThrow(), mostReaders(files));
  }

  /** In local mode all readers share one heap, and a page can be large. */
  private int mostReaders(List<InputFile> files) {
    long readerBytes =
        files.stream().mapToLong(file -> file.footer().readerBytes()).max().orElse(1);
    double fitting =
        READERS_SHARE * (double) Runtime.getRuntime().maxMemory() / (double) readerBytes;
    return spark.sparkContext().isLocal() && fitting < spark.sparkContext().defaultParallelism()
        ? Math.max(1, (int) fitting)
        : Integer.MAX_VALUE;
  }

  private Dataset<Row> scan(List<InputFile> files, List<String> leftOut) {
    String[] paths =
        files.stream().map(file -> Storage.literal(file.path())).toArray(String[]::new);
    // recursiveFileLookup turns off Spark's partition columns, which would make 7 of 007.
    Dataset<Row> raw =
        spark.read().schema(stored).option("recursiveFileLookup", true).parquet(paths);
    List<Column> columns = new ArrayList<>();
    for (StructField field : stored.fields()) {
      if (!leftOut.contains(field.name())) {
        columns.add(FrameColumn.asListIfItShouldBe(field, restoreTime(field)).as(field.name()));
      }
    }
    List<String> keys = key.partitionKeys();
    Column name =
        unescape(functions.substring_index(col("_metadata.file_path"), "/", -keys.size() - 1));
    for (int i = 0; i < keys.size(); i++) {
      if (!keys.get(i).isEmpty() && Names.find(stored, keys.get(i)).isEmpty()) {
        Column value = functions.regexp_extract(functions.split(name, "/").getItem(i), "=(.*)", 1);
        columns.add(
            when(value.notEqual("__HIVE_DEFAULT_PARTITION__"), unescape(value)).as(keys.get(i)));
      }
    }
    columns.add(name.as(RAW_FILE));
    columns.add(col("_metadata.row_index").as(RAW_ROW));
    columns.add(col("_metadata.file_path").as(RAW_URI));
    return raw.select(columns.toArray(Column[]::new));
  }

  /** Spark reads a nanosecond timestamp only as a long, and keeps times to the microsecond. */
  private Column restoreTime(StructField field) {
    Column column = Names.column(field.name());
    Type type = key.schema().getType(field.name());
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

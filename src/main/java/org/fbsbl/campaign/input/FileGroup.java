package org.fbsbl.campaign.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.parquet.WriterNotes;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.Names;

/** Input files that can be read as one: the same columns, under the same kind of folders. */
public final class FileGroup {

  private static final double READERS_SHARE = 0.7;

  record Key(
      Object form, List<String> partitionKeys, Set<String> counters, Map<String, Long> units) {
    static Key of(InputFile file) {
      WriterNotes notes = file.contents().notes();
      return new Key(
          file.contents().form(),
          file.partitionKeys(),
          notes.counters().keySet(),
          notes.ticksPerSecond());
    }
  }

  private final SparkSession spark;
  private final InputFile example;
  private final InputKind.Reader reader;

  FileGroup(SparkSession spark, InputFile example) throws IOException {
    this.spark = spark;
    this.example = example;
    reader = example.kind().reader(spark, example.path(), example.contents().form());
  }

  /** The user's columns, those of the folders' names among them. */
  StructType schema() {
    return read(List.of(example), lit(true))
        .drop(InputTable.FILE, InputKind.ROW, InputKind.FILE_URI)
        .schema();
  }

  /** The rows that a condition on {@link InputTable#FILE} and {@link InputKind#ROW} chooses. */
  Dataset<Row> read(List<InputFile> files, Column chosen) {
    Map<Path, Long> lengths = new LinkedHashMap<>();
    files.forEach(file -> lengths.put(file.path(), file.bytes()));
    return reader.read(lengths, rows -> named(rows, files).where(chosen), mostReaders(files));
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
        files.stream().mapToLong(file -> file.contents().readerBytes()).max().orElse(1);
    double fitting = READERS_SHARE * (double) heapBytes / (double) readerBytes;
    return fitting < cores ? Math.max(1, (int) fitting) : Integer.MAX_VALUE;
  }

  /** With the file's name, and the columns that its folders and its notes give. */
  private Dataset<Row> named(Dataset<Row> rows, List<InputFile> files) {
    StructType stored = rows.drop(InputKind.ROW, InputKind.FILE_URI).schema();
    List<Column> columns = new ArrayList<>();
    for (StructField field : stored.fields()) {
      columns.add(
          FrameColumn.asListIfItShouldBe(field, Names.column(field.name())).as(field.name()));
    }
    Set<String> counters = example.contents().notes().counters().keySet();
    List<String> keys = example.partitionKeys();
    Column name =
        unescape(functions.substring_index(col(InputKind.FILE_URI), "/", -keys.size() - 1));
    for (int i = 0; i < keys.size(); i++) {
      if (!keys.get(i).isEmpty()
          && Names.find(stored, keys.get(i)).isEmpty()
          && !Names.contains(counters, keys.get(i))) {
        Column value = functions.regexp_extract(functions.split(name, "/").getItem(i), "=(.*)", 1);
        columns.add(
            when(value.notEqual("__HIVE_DEFAULT_PARTITION__"), unescape(value)).as(keys.get(i)));
      }
    }
    counters.forEach(counter -> columns.add(counted(counter, name, files).as(counter)));
    columns.add(name.as(InputTable.FILE));
    columns.add(col(InputKind.ROW));
    columns.add(col(InputKind.FILE_URI));
    return rows.select(columns.toArray(Column[]::new));
  }

  private static Column counted(String counter, Column fileName, List<InputFile> files) {
    List<Column> byFile = new ArrayList<>();
    for (InputFile file : files) {
      WriterNotes.Counter range =
          Objects.requireNonNull(file.contents().notes().counters().get(counter));
      byFile.add(lit(file.name()));
      byFile.add(functions.array(lit(range.start()), lit(range.step())));
    }
    Column range = functions.element_at(functions.map(byFile.toArray(Column[]::new)), fileName);
    return range.getItem(0).plus(range.getItem(1).multiply(col(InputKind.ROW)));
  }

  /** Decodes %XX, and leaves a plus or a lone percent sign alone. */
  private static Column unescape(Column text) {
    Column guarded =
        functions.regexp_replace(
            functions.regexp_replace(text, "%(?![0-9a-fA-F]{2})", "%25"), "\\+", "%2B");
    return when(text.contains("%"), functions.url_decode(guarded)).otherwise(text);
  }
}

package org.fbsbl.parquet;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetReadSupport;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a file that does not {@linkplain ParquetFile#suitsSpark suit Spark}. Only the pages
 * are read here: Parquet assembles them, and Spark converts the values. Rows are reused.
 */
public final class RowFile implements Iterator<InternalRow> {
  /** Spark's converter looks for these among Hadoop's settings, and has no defaults there. */
  private static final List<String> CONVERTER_SETTINGS =
      List.of(
          "spark.sql.caseSensitive",
          "spark.sql.legacy.parquet.nanosAsLong",
          "spark.sql.parquet.binaryAsString",
          "spark.sql.parquet.inferTimestampNTZ.enabled",
          "spark.sql.parquet.int96AsTimestamp");

  private final ParquetFile file;
  private final MessageColumnIO assembly;
  private final RowMaterializer materializer;
  private final Iterator<BlockMetaData> groups;
  private @Nullable RecordReader<InternalRow> records;
  private long nextRow;
  private long groupEnd;

  /**
   * The row groups of one of a file's equal {@code parts}. {@code hadoop} comes from {@link
   * #configuration}.
   */
  public RowFile(ParquetFile file, Configuration hadoop, int part, int parts) {
    this.file = file;
    StructType columns =
        (StructType)
            StructType.fromJson(hadoop.get(ParquetReadSupport.SPARK_ROW_REQUESTED_SCHEMA()));
    assembly = new ColumnIOFactory(file.writer()).getColumnIO(select(file.schema(), columns));
    materializer =
        new RowMaterializer(
            hadoop, select(file.shownSchema(), columns), file.metadata().translations());
    List<BlockMetaData> all = file.groups();
    int first = (int) ((long) all.size() * part / parts);
    int end = (int) (all.size() * (part + 1L) / parts);
    groups = all.subList(first, end).stream().filter(group -> group.getRowCount() > 0).iterator();
    nextRow = all.subList(0, first).stream().mapToLong(BlockMetaData::getRowCount).sum();
    groupEnd = nextRow;
  }

  /** The settings to read some of the columns in a {@link StoredSchema}. */
  public static Configuration configuration(SparkSession spark, StructType columns) {
    Configuration hadoop = spark.sessionState().newHadoopConf();
    CONVERTER_SETTINGS.forEach(key -> hadoop.set(key, spark.conf().get(key)));
    hadoop.set(ParquetReadSupport.SPARK_ROW_REQUESTED_SCHEMA(), columns.json());
    return hadoop;
  }

  /** Where in the file the last row was. */
  public long index() {
    return nextRow - 1;
  }

  @Override
  public boolean hasNext() {
    return nextRow < groupEnd || groups.hasNext();
  }

  @Override
  public InternalRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    if (records == null || nextRow == groupEnd) {
      BlockMetaData group = groups.next();
      groupEnd += group.getRowCount();
      records = assembly.getRecordReader(new GroupPages(file, group), materializer);
    }
    nextRow++;
    return records.read();
  }

  private static MessageType select(MessageType schema, StructType columns) {
    return new MessageType(
        schema.getName(),
        Arrays.stream(columns.fieldNames()).map(name -> schema.getType(name)).toList());
  }
}

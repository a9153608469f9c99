package org.fbsbl.campaign.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.fbsbl.parquet.ListColumn;
import org.fbsbl.parquet.ListFile;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.InternalRows;
import org.fbsbl.spark.Iterators;
import org.jspecify.annotations.Nullable;

/**
 * Adds a frame's matrices to the small columns that Spark has read. Spark's reader would hold a
 * whole row group, and take the numbers one by one.
 */
final class StreamedLists implements Closeable {
  private final Configuration hadoop;
  private final List<String> names;
  private UTF8String uri = UTF8String.EMPTY_UTF8;
  private @Nullable ListFile file;

  private StreamedLists(Configuration hadoop, List<String> names) {
    this.hadoop = hadoop;
    this.names = names;
  }

  /** The matrices among a file's columns that can be read this way. Spark reads any others. */
  static List<ListColumn> in(MessageType schema) {
    return schema.getFields().stream()
        .filter(field -> FrameColumn.isBulk(field.getName()))
        .flatMap(field -> ListColumn.of(schema, field.getName()).stream())
        .toList();
  }

  /**
   * The last two columns of {@code small} are each row's index in its file, and that file's URI.
   */
  static Dataset<Row> addTo(
      Dataset<Row> small, List<ListColumn> columns, InternalRows internal, int mostTasks) {
    int last = small.schema().size() - 1;
    List<String> names = columns.stream().map(ListColumn::name).toList();
    SerializableConfiguration hadoop =
        new SerializableConfiguration(small.sparkSession().sessionState().newHadoopConf());
    JavaRDD<InternalRow> scan = small.queryExecution().toRdd().toJavaRDD();
    // On the RDD, as Spark's optimizer drops a coalesce that a repartition follows.
    JavaRDD<InternalRow> rows =
        (scan.getNumPartitions() > mostTasks ? scan.coalesce(mostTasks) : scan)
            .mapPartitions(
                partition -> {
                  StreamedLists lists = new StreamedLists(hadoop.value(), names);
                  TaskContext.get()
                      .addTaskCompletionListener((TaskCompletionListener) task -> lists.close());
                  return Iterators.map(
                      partition,
                      row ->
                          (InternalRow)
                              new JoinedRow(
                                  row, lists.at(row.getUTF8String(last), row.getLong(last - 1))));
                });
    StructType schema = small.schema();
    for (ListColumn column : columns) {
      schema = schema.add(column.field());
    }
    return internal.frame(rows, schema);
  }

  private InternalRow at(UTF8String fileUri, long row) {
    try {
      if (file == null || !fileUri.equals(uri)) {
        close();
        uri = fileUri.copy();
        file = new ListFile(hadoop, new Path(URI.create(uri.toString())), names);
      }
      return file.row(row);
    } catch (IOException | RuntimeException e) {
      throw new IllegalStateException("failed while reading file " + fileUri, e);
    }
  }

  @Override
  public void close() {
    try (ListFile unused = file) {
      file = null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

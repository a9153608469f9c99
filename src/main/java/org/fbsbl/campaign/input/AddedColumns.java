package org.fbsbl.campaign.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.fbsbl.spark.InternalRows;
import org.fbsbl.spark.Iterators;
import org.jspecify.annotations.Nullable;

/**
 * Adds columns to rows that end in their index in a file and that file's URI, by reading them from
 * that file.
 */
final class AddedColumns implements Closeable {
  /** An open file. */
  record Rows(Lookup lookup, Closeable file) {}

  interface Lookup {
    InternalRow at(long row) throws IOException;
  }

  interface Opening extends Serializable {
    Rows open(Configuration hadoop, Path file) throws IOException;
  }

  private final Configuration hadoop;
  private final Opening opening;
  private UTF8String uri = UTF8String.EMPTY_UTF8;
  private @Nullable Rows open;

  private AddedColumns(Configuration hadoop, Opening opening) {
    this.hadoop = hadoop;
    this.opening = opening;
  }

  static Dataset<Row> to(
      Dataset<Row> small,
      List<StructField> columns,
      InternalRows internal,
      int mostTasks,
      Opening opening) {
    int last = small.schema().size() - 1;
    SerializableConfiguration hadoop =
        new SerializableConfiguration(small.sparkSession().sessionState().newHadoopConf());
    JavaRDD<InternalRow> scan = small.queryExecution().toRdd().toJavaRDD();
    // On the RDD, as Spark's optimizer drops a coalesce that a repartition follows.
    JavaRDD<InternalRow> rows =
        (scan.getNumPartitions() > mostTasks ? scan.coalesce(mostTasks) : scan)
            .mapPartitions(
                partition -> {
                  AddedColumns added = new AddedColumns(hadoop.value(), opening);
                  TaskContext.get()
                      .addTaskCompletionListener((TaskCompletionListener) task -> added.close());
                  return Iterators.map(
                      partition,
                      row ->
                          (InternalRow)
                              new JoinedRow(
                                  row, added.at(row.getUTF8String(last), row.getLong(last - 1))));
                });
    StructType schema = small.schema();
    for (StructField column : columns) {
      schema = schema.add(column);
    }
    return internal.frame(rows, schema);
  }

  private InternalRow at(UTF8String fileUri, long row) {
    try {
      if (open == null || !fileUri.equals(uri)) {
        close();
        uri = fileUri.copy();
        open = opening.open(hadoop, new Path(URI.create(uri.toString())));
      }
      return open.lookup().at(row);
    } catch (IOException | RuntimeException e) {
      throw new IllegalStateException("failed while reading file " + fileUri, e);
    }
  }

  @Override
  public void close() {
    try (Closeable unused = open == null ? null : open.file()) {
      open = null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package org.fbsbl.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.fbsbl.config.UsageException;
import org.fbsbl.parquet.ParquetFile;
import org.fbsbl.parquet.RowFile;
import org.jspecify.annotations.Nullable;

/** A DataFrame of the Parquet files that do not {@linkplain ParquetFile#suitsSpark suit Spark}. */
public final class FallbackScan {
  /** The columns that follow a file's own: each row's index in its file, and that file's URI. */
  public static final String ROW = "__fbsbl_row";

  public static final String FILE_URI = "__fbsbl_uri";

  private static final long LEAST_TASK_BYTES = 4 << 20;
  private static final long MOST_TASK_BYTES = 128 << 20;

  private FallbackScan() {}

  /** Some columns of files with one schema, which come with their lengths. */
  public static Dataset<Row> read(SparkSession spark, Map<Path, Long> files, StructType columns) {
    InternalRows internal =
        InternalRows.in(spark)
            .orElseThrow(() -> new UsageException("this version of Spark cannot read such files"));
    int cores = spark.sparkContext().defaultParallelism();
    long bytes = files.values().stream().mapToLong(Long::longValue).sum();
    long taskBytes = Math.max(LEAST_TASK_BYTES, Math.min(MOST_TASK_BYTES, bytes / cores));
    List<Split> splits = new ArrayList<>();
    files.forEach(
        (path, length) -> {
          int parts = (int) (length / taskBytes + 1);
          IntStream.range(0, parts).forEach(i -> splits.add(new Split(path.toUri(), i, parts)));
        });
    int tasks = (int) Math.min(splits.size(), Math.max(cores, bytes / taskBytes));
    SerializableConfiguration hadoop =
        new SerializableConfiguration(RowFile.configuration(spark, columns));
    JavaRDD<InternalRow> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(splits.stream().map(Portable::new).toList(), tasks)
            .mapPartitions(mine -> new Reader(hadoop.value(), mine));
    return internal.frame(
        rows,
        columns.asNullable().add(ROW, DataTypes.LongType).add(FILE_URI, DataTypes.StringType));
  }

  private record Split(URI file, int part, int parts) implements Serializable {}

  /** One task's splits, with one file open at a time. */
  private static final class Reader implements Iterator<InternalRow> {
    private final Configuration hadoop;
    private final Iterator<Portable<Split>> splits;
    private UTF8String uri = UTF8String.EMPTY_UTF8;
    private @Nullable ParquetFile file;
    private @Nullable RowFile rows;

    Reader(Configuration hadoop, Iterator<Portable<Split>> splits) {
      this.hadoop = hadoop;
      this.splits = splits;
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
    }

    @Override
    public boolean hasNext() {
      while ((rows == null || !rows.hasNext()) && splits.hasNext()) {
        open(splits.next().value());
      }
      return rows != null && rows.hasNext();
    }

    @Override
    public InternalRow next() {
      if (!hasNext() || rows == null) {
        throw new NoSuchElementException();
      }
      try {
        return new JoinedRow(rows.next(), new GenericInternalRow(new Object[] {rows.index(), uri}));
      } catch (RuntimeException e) {
        throw failure(e);
      }
    }

    private void open(Split split) {
      close();
      uri = UTF8String.fromString(split.file().toString());
      try {
        file = new ParquetFile(hadoop, new Path(split.file()));
        rows = new RowFile(file, hadoop, split.part(), split.parts());
      } catch (IOException | RuntimeException e) {
        throw failure(e);
      }
    }

    private void close() {
      try (ParquetFile unused = file) {
        file = null;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private IllegalStateException failure(Exception cause) {
      return new IllegalStateException("failed while reading file " + uri, cause);
    }
  }
}

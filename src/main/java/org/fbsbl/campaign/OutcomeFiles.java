package org.fbsbl.campaign;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.fbsbl.parquet.TableFile;
import org.fbsbl.parquet.TableLayout;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.Portable;
import org.jspecify.annotations.Nullable;

/**
 * Sorts outcomes into a folder's estimates and rejects in one pass, where Spark's writer would take
 * two. A task writes under names of its own, and only the files of the attempts that Spark accepts
 * are moved into the tables.
 */
final class OutcomeFiles implements Serializable {
  private static final long serialVersionUID = 1;

  private final TableLayout estimates;
  private final TableLayout rejects;
  private final int reason;
  private final SerializableConfiguration hadoop;
  private final Path folder;

  /** One file of a table, finished. */
  private record Part(String table, String name, long rows) implements Serializable {}

  private OutcomeFiles(Dataset<Row> outcomes, RejectColumns rejectColumns, Path folder)
      throws IOException {
    StructType schema = outcomes.schema();
    estimates =
        new TableLayout(
            Arrays.stream(schema.fieldNames())
                .filter(name -> !name.equals(EstimateColumns.REJECT_REASON))
                .map(name -> TableLayout.Column.of(schema, name, name))
                .toList());
    rejects = rejectColumns.layoutIn(schema);
    reason = schema.fieldIndex(EstimateColumns.REJECT_REASON);
    hadoop = new SerializableConfiguration(TableFile.configuration(outcomes.sparkSession()));
    this.folder = folder;
  }

  /** The rows that were written. */
  record Counts(long estimates, long rejects) {
    void require(long planned, String source, String cure) throws IOException {
      if (estimates + rejects != planned) {
        throw new IOException(
            source
                + " gave "
                + (estimates + rejects)
                + " frames, expected "
                + planned
                + ". "
                + cure);
      }
    }
  }

  static Counts write(Dataset<Row> outcomes, RejectColumns rejectColumns, Path folder)
      throws IOException {
    OutcomeFiles files = new OutcomeFiles(outcomes, rejectColumns, folder);
    JavaRDD<Portable<Part>> written =
        outcomes
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitions(files::writeParts)
            .map(Portable::new);
    List<Part> parts =
        Sessions.writing(outcomes.sparkSession(), written::collect).stream()
            .map(Portable::value)
            .toList();
    return new Counts(
        files.commit(Tables.ESTIMATES, files.estimates, parts),
        files.commit(Tables.REJECTS, files.rejects, parts));
  }

  private Iterator<Part> writeParts(Iterator<InternalRow> rows) throws IOException {
    Attempt solved = new Attempt(Tables.ESTIMATES, estimates);
    Attempt rejected = new Attempt(Tables.REJECTS, rejects);
    try (solved;
        rejected) {
      while (rows.hasNext()) {
        InternalRow row = rows.next();
        (row.isNullAt(reason) ? solved : rejected).file().add(row);
      }
    }
    return Stream.of(solved.part(), rejected.part()).filter(part -> part.rows() > 0).iterator();
  }

  /**
   * Returns the table's rows. One without any gets an empty file, which tells readers its columns.
   */
  private long commit(String table, TableLayout layout, List<Part> all) throws IOException {
    List<Part> parts = all.stream().filter(part -> part.table().equals(table)).toList();
    if (parts.isEmpty()) {
      Attempt empty = new Attempt(table, layout);
      empty.file().close();
      parts = List.of(empty.part());
    }
    FileSystem fileSystem = folder.getFileSystem(hadoop.value());
    for (Part part : parts) {
      Moves.rename(
          fileSystem,
          new Path(folder, part.name()),
          new Path(new Path(folder, table), part.name()));
    }
    return parts.stream().mapToLong(Part::rows).sum();
  }

  /** One task's file for one table, made when it is first needed. */
  private final class Attempt implements Closeable {
    private final String table;
    private final TableLayout layout;
    private final String name =
        String.format(
            Locale.ROOT, "part-%05d-%s.parquet", TaskContext.getPartitionId(), UUID.randomUUID());
    private @Nullable TableFile file;

    Attempt(String table, TableLayout layout) {
      this.table = table;
      this.layout = layout;
    }

    TableFile file() throws IOException {
      if (file == null) {
        file = new TableFile(layout, hadoop.value(), new Path(folder, name));
      }
      return file;
    }

    Part part() {
      return new Part(table, name, file == null ? 0 : file.rows());
    }

    @Override
    public void close() throws IOException {
      if (file != null) {
        file.close();
      }
    }
  }
}

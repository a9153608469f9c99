package org.fbsbl.campaign.fs;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.SerializableConfiguration;
import org.fbsbl.config.Storage;
import org.fbsbl.parquet.TableFile;
import org.fbsbl.parquet.TableLayout;
import org.fbsbl.spark.Portable;

/**
 * Writes a DataFrame as Parquet tables, several in one pass where Spark's writer would take one for
 * each. A task writes under names of its own, and only the files of the attempts that Spark accepts
 * are moved into the tables.
 */
public final class TableWriter implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String CALENDAR = "spark.sql.parquet.datetimeRebaseModeInWrite";

  private final List<Target> targets;
  private final Router router;
  private final SerializableConfiguration hadoop;

  /** A table's folder, and its columns. */
  public record Target(Path folder, TableLayout layout) implements Serializable {}

  /** Which of the targets a row goes to. */
  public interface Router extends Serializable {
    int targetOf(InternalRow row);
  }

  /** One file of a table, finished. */
  private record Part(int target, String name, long rows) implements Serializable {}

  private TableWriter(SparkSession spark, List<Target> targets, Router router) throws IOException {
    this.targets = targets;
    this.router = router;
    hadoop =
        new SerializableConfiguration(
            TableFile.configuration(
                spark.sessionState().conf(), spark.sessionState().newHadoopConf()));
  }

  /** One new table. Its files are named part-N-…, after their partitions. */
  public static void write(Dataset<Row> table, Path folder) throws IOException {
    write(table, List.of(new Target(folder, TableLayout.of(table.schema()))), row -> 0);
  }

  /** Returns the number of rows in each table. */
  public static long[] write(Dataset<Row> rows, List<Target> targets, Router router)
      throws IOException {
    TableWriter writer = new TableWriter(rows.sparkSession(), targets, router);
    JavaRDD<Portable<Part>> written =
        rows.queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitions(writer::writeParts)
            .map(Portable::new);
    // Tasks outside a query see settings only as local properties.
    SparkContext context = rows.sparkSession().sparkContext();
    String before = context.getLocalProperty(CALENDAR);
    context.setLocalProperty(CALENDAR, "CORRECTED");
    try {
      return writer.commit(written.collect().stream().map(Portable::value).toList());
    } finally {
      context.setLocalProperty(CALENDAR, before);
    }
  }

  private Iterator<Part> writeParts(Iterator<InternalRow> rows) throws IOException {
    try (Attempt attempt = new Attempt()) {
      while (rows.hasNext()) {
        InternalRow row = rows.next();
        attempt.file(router.targetOf(row)).add(row);
      }
      return attempt.parts().iterator();
    }
  }

  /** A table without rows gets an empty file, which tells readers its columns. */
  private long[] commit(List<Part> written) throws IOException {
    List<Part> parts = new ArrayList<>(written);
    try (Attempt empty = new Attempt()) {
      for (int target = 0; target < targets.size(); target++) {
        if (!written.stream().map(Part::target).toList().contains(target)) {
          empty.file(target);
        }
      }
      parts.addAll(empty.parts());
    }
    long[] rows = new long[targets.size()];
    for (Part part : parts) {
      Path folder = targets.get(part.target()).folder();
      Renames.rename(
          folder.getFileSystem(hadoop.value()),
          draft(folder, part.name()),
          new Path(folder, part.name()));
      rows[part.target()] += part.rows();
    }

    return rows;
  }

  /** Beside the table, where the caller clears away what failed attempts leave. */
  private static Path draft(Path folder, String name) {
    return Storage.resolve(folder.getParent(), folder.getName() + "-" + name);
  }

  /** One task's files, each made when it is first needed. */
  private final class Attempt implements Closeable {
    private final String name =
        String.format(
            Locale.ROOT, "part-%05d-%s.parquet", TaskContext.getPartitionId(), UUID.randomUUID());
    private final Map<Integer, TableFile> files = new TreeMap<>();

    TableFile file(int target) throws IOException {
      TableFile file = files.get(target);
      if (file == null) {
        file =
            new TableFile(
                targets.get(target).layout(),
                hadoop.value(),
                draft(targets.get(target).folder(), name));
        files.put(target, file);
      }
      return file;
    }

    List<Part> parts() {
      return files.entrySet().stream()
          .map(file -> new Part(file.getKey(), name, file.getValue().rows()))
          .toList();
    }

    @Override
    public void close() throws IOException {
      IOUtils.close(files.values().toArray(Closeable[]::new));
    }
  }
}

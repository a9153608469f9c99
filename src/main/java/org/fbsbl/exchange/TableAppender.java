package org.fbsbl.exchange;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.Causes;
import org.fbsbl.campaign.Moves;
import org.fbsbl.campaign.RunRecord;
import org.fbsbl.campaign.Tables;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.FrameRows.Cell;
import org.fbsbl.spark.Names;
import org.jspecify.annotations.Nullable;

/** Writes new files for a frame table in a hidden folder, and moves them in at the end. */
final class TableAppender implements Closeable {
  private static final long FILE_BYTES = 128 << 20;

  private final Storage storage;
  private final FileSystem fileSystem;
  private final Path table;
  private final Path drafts;
  private final boolean existed;
  private final long framesBefore;
  private final List<String> names = new ArrayList<>();
  private final Set<String> doubleColumns = new HashSet<>();
  private final long firstId;
  private long nextId;
  private @Nullable ParquetWriter<List<Cell>> writer;
  private StructType schema = new StructType();

  TableAppender(Storage storage, Path table) throws IOException {
    this.storage = storage;
    this.table = table;
    fileSystem = storage.fileSystem(table);
    drafts = new Path(table, ".import-" + UUID.randomUUID());
    existed = fileSystem.exists(table);
    if (existed
        && (fileSystem.getFileStatus(table).isFile()
            || fileSystem.exists(new Path(table, RunRecord.FILE)))) {
      throw new UsageException(
          Storage.show(table) + " is a file or a run's output; --to takes a folder for frames");
    }
    framesBefore = existed ? Tables.rows(storage, table) : 0;
    Optional<Path> last = existed ? lastImport() : Optional.empty();
    firstId = Math.max(framesBefore, last.isPresent() ? idAfter(last.get()) : 0);
    nextId = firstId;
    if (last.isPresent()) {
      try (ParquetFileReader reader =
          ParquetFileReader.open(HadoopInputFile.fromPath(last.get(), storage.configuration()))) {
        noteDoubles(reader.getFileMetaData().getSchema());
      }
    }
  }

  private Optional<Path> lastImport() throws IOException {
    return Arrays.stream(fileSystem.listStatus(table))
        .map(FileStatus::getPath)
        .filter(file -> file.getName().matches("frames-\\d{12}\\.parquet"))
        .max(Comparator.naturalOrder());
  }

  /** Files are named after their first id, which still counts if older ones have been deleted. */
  private long idAfter(Path file) throws IOException {
    return Long.parseLong(file.getName().replaceAll("\\D", "")) + Tables.rows(storage, file);
  }

  private void noteDoubles(MessageType columns) {
    columns.getColumns().stream()
        .filter(
            column -> column.getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.DOUBLE)
        .forEach(column -> doubleColumns.add(column.getPath()[0]));
  }

  /** Whether earlier frames have doubles in a column, to which a run would widen integers. */
  boolean hasDoublesIn(String column) {
    return Names.contains(doubleColumns, column);
  }

  long framesAdded() {
    return nextId - firstId;
  }

  long framesBefore() {
    return framesBefore;
  }

  /** Ids go on from the frames that the table has. */
  long nextId() {
    return nextId;
  }

  /**
   * Throws unchecked, so that a failure to write is not taken for a fault in the file being read.
   */
  void add(List<Cell> row) {
    try {
      StructType rowSchema = FrameRows.schema(row);
      if (writer == null || !rowSchema.equals(schema) || writer.getDataSize() > FILE_BYTES) {
        closeWriter();
        schema = rowSchema;
        noteDoubles(CellWriteSupport.parquetSchema(schema));
        names.add(String.format(Locale.ROOT, "frames-%012d.parquet", nextId));
        writer =
            CellWriteSupport.open(storage, new Path(drafts, names.get(names.size() - 1)), schema);
      }
      writer.write(row);
      nextId++;
    } catch (IOException | FSError e) {
      throw new UncheckedIOException(
          new IOException("cannot write to " + Storage.show(table) + ": " + Causes.describe(e)));
    }
  }

  void commit() throws IOException {
    closeWriter();
    for (String name : names) {
      Moves.rename(fileSystem, new Path(drafts, name), new Path(table, name));
    }
  }

  @Override
  public void close() throws IOException {
    try {
      closeWriter();
    } finally {
      fileSystem.delete(drafts, true);
      if (!existed && fileSystem.exists(table) && fileSystem.listStatus(table).length == 0) {
        fileSystem.delete(table, false);
      }
    }
  }

  private void closeWriter() throws IOException {
    ParquetWriter<List<Cell>> open = writer;
    writer = null;
    if (open != null) {
      open.close();
    }
  }
}

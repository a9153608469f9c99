package org.fbsbl.exchange;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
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
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.arrays.ColumnSource;
import org.fbsbl.campaign.fs.Causes;
import org.fbsbl.campaign.fs.Renames;
import org.fbsbl.campaign.input.InputListing;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.parquet.ParquetFile;
import org.fbsbl.parquet.TableFile;
import org.fbsbl.parquet.TableLayout;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.FrameRows.Cell;
import org.fbsbl.spark.InternalRows;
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
  private @Nullable TableFile writer;
  private StructType schema = new StructType();

  TableAppender(Storage storage, Path table) throws IOException {
    this.storage = storage;
    this.table = table;
    fileSystem = storage.fileSystem(table);
    drafts = new Path(table, ".import-" + UUID.randomUUID());
    existed = fileSystem.exists(table);
    if (existed
        && (fileSystem.getFileStatus(table).isFile()
            || new OutputFolder(fileSystem, table).has(RunRecord.FILE))) {
      throw new UsageException(
          Storage.show(table) + " is a file or a run's output; --to takes a folder for frames");
    }
    framesBefore = existed ? InputListing.framesIn(storage, table) : 0;
    Optional<Path> last = existed ? lastImport() : Optional.empty();
    firstId = Math.max(framesBefore, last.isPresent() ? idAfter(last.get()) : 0);
    nextId = firstId;
    if (last.isPresent()) {
      try (ParquetFile file = new ParquetFile(storage.configuration(), last.get())) {
        noteDoubles(file.schema());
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
    return Long.parseLong(file.getName().replaceAll("\\D", ""))
        + InputListing.framesIn(storage, file);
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
      if (writer == null || !rowSchema.equals(schema) || writer.bytes() > FILE_BYTES) {
        closeWriter();
        schema = rowSchema;
        Arrays.stream(schema.fields())
            .filter(
                field ->
                    List.of(DataTypes.DoubleType, FrameRows.DOUBLES).contains(field.dataType()))
            .forEach(field -> doubleColumns.add(field.name()));
        names.add(String.format(Locale.ROOT, "frames-%012d.parquet", nextId));
        writer =
            new TableFile(
                TableLayout.of(schema),
                TableFile.configuration(new SQLConf(), storage.configuration()),
                new Path(drafts, names.get(names.size() - 1)));
      }
      writer.add(InternalRows.row(row.stream().map(TableAppender::value).toArray()));
      nextId++;
    } catch (IOException | FSError e) {
      throw new UncheckedIOException(
          new IOException("cannot write to " + Storage.show(table) + ": " + Causes.describe(e)));
    }
  }

  private static @Nullable Object value(Cell cell) {
    if (cell.value() instanceof Long bits && cell.type().equals(ColumnSource.UNSIGNED_LONG)) {
      return unsigned(bits);
    }
    if (cell.value() instanceof long[] list) {
      boolean unsigned = ((ArrayType) cell.type()).elementType().equals(ColumnSource.UNSIGNED_LONG);
      return new GenericArrayData(
          Arrays.stream(list)
              .<Object>mapToObj(bits -> unsigned ? unsigned(bits) : (Object) bits)
              .toArray());
    }
    return cell.value();
  }

  private static Decimal unsigned(long bits) {
    return Decimal.apply(new BigDecimal(Long.toUnsignedString(bits)), 20, 0);
  }

  void commit() throws IOException {
    closeWriter();
    for (String name : names) {
      Renames.rename(fileSystem, new Path(drafts, name), new Path(table, name));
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
    TableFile open = writer;
    writer = null;
    if (open != null) {
      open.close();
    }
  }
}

package org.fbsbl.campaign;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.MessageType;
import org.fbsbl.job.Storage;
import org.fbsbl.parquet.ListColumn;
import org.fbsbl.parquet.ParquetFile;
import org.fbsbl.spark.FrameColumn;

/**
 * What a Parquet file says of itself.
 *
 * @param rowBytes the mean size of a decoded row, in the row group where that is largest
 * @param readerBytes about what a task holds to read the largest row group
 * @param overlongRuns whether a page may hold DuckDB's runs, padded to 256 values, which Spark's
 *     vectorized reader refuses when they are longer than the page
 * @param filled the frame columns in which some row holds a number
 */
record Footer(
    Form form,
    long rows,
    long rowBytes,
    long readerBytes,
    boolean overlongRuns,
    Set<FrameColumn> filled) {

  private static final int PADDED_RUN = 256;
  private static final long SMALL_CHUNK_BYTES = 32 << 20;

  /** What files must share to be read as one. The parts are {@link ParquetFile}'s. */
  record Form(MessageType schema, MessageType shownSchema, boolean suitsSpark) {}

  static Footer read(Storage storage, FileStatus status) throws IOException {
    try (ParquetFile file = new ParquetFile(storage.configuration(), status)) {
      long rowBytes = 1;
      for (BlockMetaData group : file.groups()) {
        long values =
            group.getColumns().stream().mapToLong(ColumnChunkMetaData::getValueCount).sum();
        long bytes = Math.max(Double.BYTES * values, group.getTotalByteSize());
        rowBytes = Math.max(rowBytes, bytes / Math.max(1, group.getRowCount()));
      }
      return new Footer(
          new Form(file.schema(), file.shownSchema(), file.suitsSpark()),
          file.groups().stream().mapToLong(BlockMetaData::getRowCount).sum(),
          rowBytes,
          rowBytes + heldBytes(file),
          file.writer().startsWith("DuckDB")
              && file.groups().stream().anyMatch(group -> group.getRowCount() < PADDED_RUN),
          filled(file));
    }
  }

  MessageType schema() {
    return form.schema();
  }

  long decodedBytes() {
    return rows * rowBytes;
  }

  /** A null list counts as one value, and statistics are optional. */
  private static Set<FrameColumn> filled(ParquetFile file) {
    Set<FrameColumn> filled = new HashSet<>();
    for (BlockMetaData group : file.groups()) {
      for (ColumnChunkMetaData chunk : group.getColumns()) {
        if (chunk.getValueCount() > group.getRowCount()
            || chunk.getStatistics().hasNonNullValue()) {
          FrameColumn.named(chunk.getPath().toArray()[0]).ifPresent(filled::add);
        }
      }
    }
    return filled;
  }

  /**
   * Spark holds its columns of a group whole. Of the streamed ones, a page is held while another
   * unpacks.
   */
  private static long heldBytes(ParquetFile file) throws IOException {
    BlockMetaData group =
        file.groups().stream()
            .max(Comparator.comparingLong(BlockMetaData::getTotalByteSize))
            .orElse(null);
    if (group == null) {
      return 0;
    }
    long held = group.getCompressedSize();
    long largestPage = 0;
    for (ListColumn column : StreamedLists.in(file.schema())) {
      ColumnChunkMetaData chunk = column.chunkIn(group);
      // A small chunk's own size will do for its first page's, and spares a read.
      long page =
          chunk.getTotalUncompressedSize() <= SMALL_CHUNK_BYTES
              ? chunk.getTotalUncompressedSize()
              : file.firstDataPage(chunk).getUncompressed_page_size();
      held += page - chunk.getTotalSize();
      largestPage = Math.max(largestPage, page);
    }
    return held + largestPage;
  }
}

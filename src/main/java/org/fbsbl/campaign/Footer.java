package org.fbsbl.campaign;

import java.io.IOException;
import java.util.Comparator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.fbsbl.job.Storage;
import org.fbsbl.parquet.ListColumn;

/**
 * What a Parquet file says of itself.
 *
 * @param rowBytes the mean size of a decoded row, in the row group where that is largest
 * @param readerBytes about what a task holds to read the largest row group
 * @param overlongRuns whether a page may hold DuckDB's runs, padded to 256 values, which Spark's
 *     vectorized reader refuses when they are longer than the page
 */
record Footer(
    MessageType schema, long rows, long rowBytes, long readerBytes, boolean overlongRuns) {

  private static final int PADDED_RUN = 256;
  private static final long SMALL_CHUNK_BYTES = 32 << 20;

  static Footer read(Storage storage, FileStatus file) throws IOException {
    Configuration hadoop = storage.configuration();
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromStatus(file, hadoop), HadoopReadOptions.builder(hadoop).build())) {
      long rowBytes = 1;

      for (BlockMetaData group : reader.getRowGroups()) {
        long values =
            group.getColumns().stream().mapToLong(ColumnChunkMetaData::getValueCount).sum();
        long bytes = Math.max(Double.BYTES * values, group.getTotalByteSize());
        rowBytes = Math.max(rowBytes, bytes / Math.max(1, group.getRowCount()));
      }
      boolean overlongRuns =
          String.valueOf(reader.getFileMetaData().getCreatedBy()).startsWith("DuckDB")
              && reader.getRowGroups().stream().anyMatch(group -> group.getRowCount() < PADDED_RUN);
      return new Footer(
          reader.getFileMetaData().getSchema(),
          reader.getRecordCount(),
          rowBytes,
          rowBytes + heldBytes(storage, file, reader.getFooter()),
          overlongRuns);
    } catch (RuntimeException e) {
      throw new IOException(
          "it is not a whole Parquet file; it may be cut short, or still being written", e);
    }
  }

  long decodedBytes() {
    return rows * rowBytes;
  }

  /**
   * Spark holds its columns of a group whole. Of the streamed ones, a page is held while another
   * unpacks.
   */
  private static long heldBytes(Storage storage, FileStatus file, ParquetMetadata footer)
      throws IOException {
    BlockMetaData group =
        footer.getBlocks().stream()
            .max(Comparator.comparingLong(BlockMetaData::getTotalByteSize))
            .orElse(null);
    if (group == null) {
      return 0;
    }
    long held = group.getCompressedSize();
    long largestPage = 0;
    for (ListColumn column : StreamedLists.in(footer.getFileMetaData().getSchema())) {
      ColumnChunkMetaData chunk = column.chunkIn(group);
      long page = pageBytes(storage, file, chunk);
      held += page - chunk.getTotalSize();
      largestPage = Math.max(largestPage, page);
    }
    return held + largestPage;
  }

  /** The size of the first page. A small chunk's own size will do, and spares a read. */
  private static long pageBytes(Storage storage, FileStatus file, ColumnChunkMetaData chunk)
      throws IOException {
    if (chunk.getTotalUncompressedSize() <= SMALL_CHUNK_BYTES) {
      return chunk.getTotalUncompressedSize();
    }
    try (FSDataInputStream in = storage.fileSystem(file.getPath()).open(file.getPath())) {
      in.seek(chunk.getFirstDataPageOffset());
      return Util.readPageHeader(in).getUncompressed_page_size();
    }
  }
}

package org.fbsbl.campaign;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.fbsbl.job.Storage;

/**
 * What a Parquet file says of itself.
 *
 * @param rowBytes the mean size of a decoded row, in the row group where that is largest
 * @param groupBytes the stored size of the largest row group, which a reader holds whole
 * @param pageBytes the stored size of the first page in the largest column chunk
 * @param overlongRuns whether a page may hold DuckDB's runs, padded to 256 values, which Spark's
 *     vectorized reader refuses when they are longer than the page
 */
record Footer(
    MessageType schema,
    long rows,
    long rowBytes,
    long groupBytes,
    long pageBytes,
    boolean overlongRuns) {

  private static final int PADDED_RUN = 256;
  private static final long SMALL_CHUNK_BYTES = 8 << 20;

  static Footer read(Storage storage, FileStatus file) throws IOException {
    Configuration hadoop = storage.configuration();
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromStatus(file, hadoop), HadoopReadOptions.builder(hadoop).build())) {
      long rowBytes = 1;
      long groupBytes = 0;
      for (BlockMetaData group : reader.getRowGroups()) {
        long values =
            group.getColumns().stream().mapToLong(ColumnChunkMetaData::getValueCount).sum();
        long bytes = Math.max(Double.BYTES * values, group.getTotalByteSize());
        rowBytes = Math.max(rowBytes, bytes / Math.max(1, group.getRowCount()));
        groupBytes = Math.max(groupBytes, group.getCompressedSize());
      }
      boolean overlongRuns =
          String.valueOf(reader.getFileMetaData().getCreatedBy()).startsWith("DuckDB")
              && reader.getRowGroups().stream().anyMatch(group -> group.getRowCount() < PADDED_RUN);
      return new Footer(
          reader.getFileMetaData().getSchema(),
          reader.getRecordCount(),
          rowBytes,
          groupBytes,
          pageBytes(storage, file, reader.getRowGroups()),
          overlongRuns);
    } catch (RuntimeException e) {
      throw new IOException(
          "it is not a whole Parquet file; it may be cut short, or still being written", e);
    }
  }

  long decodedBytes() {
    return rows * rowBytes;
  }

  /** A small chunk's own size will do, and spares a read. */
  private static long pageBytes(Storage storage, FileStatus file, List<BlockMetaData> groups)
      throws IOException {
    Optional<ColumnChunkMetaData> largest =
        groups.stream()
            .flatMap(group -> group.getColumns().stream())
            .max(Comparator.comparingLong(ColumnChunkMetaData::getTotalSize));
    long chunkBytes = largest.map(ColumnChunkMetaData::getTotalSize).orElse(0L);
    if (chunkBytes <= SMALL_CHUNK_BYTES) {
      return chunkBytes;
    }
    try (FSDataInputStream in = storage.fileSystem(file.getPath()).open(file.getPath())) {
      in.seek(largest.orElseThrow().getFirstDataPageOffset());
      return Util.readPageHeader(in).getCompressed_page_size();
    }
  }
}

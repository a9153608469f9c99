package org.fbsbl.parquet;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Some {@link ListColumn}s of a Parquet file, by row. It holds one page of each, however large the
 * row groups are, and is fastest on rows in rising order.
 */
public final class ListFile implements Closeable {
  private final List<BlockMetaData> groups;
  private final List<ListColumn> columns;
  private final CodecFactory codecs;
  private final FSDataInputStream in;
  private final List<ListReader> readers = new ArrayList<>();
  private long nextRow;
  private long groupEnd;

  public ListFile(Configuration hadoop, Path path, List<String> names) throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(path, hadoop), HadoopReadOptions.builder(hadoop).build())) {
      ParquetMetadata footer = reader.getFooter();
      groups = footer.getBlocks();
      columns =
          names.stream()
              .map(name -> ListColumn.of(footer.getFileMetaData().getSchema(), name).orElseThrow())
              .toList();
    }
    codecs = new CodecFactory(hadoop, 0);
    in = path.getFileSystem(hadoop).open(path);
  }

  public InternalRow row(long index) throws IOException {
    if (index < nextRow || index >= groupEnd) {
      startGroupOf(index);
    }
    @Nullable Object[] lists = new Object[readers.size()];
    for (; nextRow <= index; nextRow++) {
      for (int i = 0; i < lists.length; i++) {
        lists[i] = readers.get(i).next();
      }
    }
    return new GenericInternalRow(lists);
  }

  @Override
  public void close() throws IOException {
    readers.clear();
    codecs.release();
    in.close();
  }

  private void startGroupOf(long index) throws IOException {
    groupEnd = 0;
    for (BlockMetaData group : groups) {
      nextRow = groupEnd;
      groupEnd += group.getRowCount();
      if (index < groupEnd) {
        readers.clear();
        columns.forEach(
            column ->
                readers.add(
                    new ListReader(
                        column, new ChunkPages(in, column.leaf(), column.chunkIn(group), codecs))));
        return;
      }
    }
    throw new EOFException("it has no row " + index);
  }
}

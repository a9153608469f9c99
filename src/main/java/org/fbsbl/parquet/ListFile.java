package org.fbsbl.parquet;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Some {@link ListColumn}s of a Parquet file, by row. It holds one page of each, however large the
 * row groups are, and is fastest on rows in rising order.
 */
public final class ListFile implements Closeable {
  private final ParquetFile file;
  private final List<ListColumn> columns;
  private final List<ListReader> readers = new ArrayList<>();
  private long nextRow;
  private long groupEnd;

  public ListFile(Configuration hadoop, Path path, List<String> names) throws IOException {
    file = new ParquetFile(hadoop, path);
    columns = names.stream().map(name -> ListColumn.of(file.schema(), name).orElseThrow()).toList();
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
    file.close();
  }

  private void startGroupOf(long index) throws IOException {
    groupEnd = 0;
    for (BlockMetaData group : file.groups()) {
      nextRow = groupEnd;
      groupEnd += group.getRowCount();
      if (index < groupEnd) {
        readers.clear();
        for (ListColumn column : columns) {
          readers.add(new ListReader(column, file.pages(group, column.leaf())));
        }
        return;
      }
    }
    throw new EOFException("it has no row " + index);
  }
}

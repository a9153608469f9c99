package org.fbsbl.parquet;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.jspecify.annotations.Nullable;

/** A row group's {@link ChunkPages}, in the form that Parquet assembles records from. */
record GroupPages(ParquetFile file, BlockMetaData group) implements PageReadStore {
  @Override
  public long getRowCount() {
    return group.getRowCount();
  }

  @Override
  public PageReader getPageReader(ColumnDescriptor leaf) {
    try {
      return new Reader(file.pages(group, leaf));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Reader(ChunkPages pages) implements PageReader {
    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
      return pages.dictionary();
    }

    @Override
    public long getTotalValueCount() {
      return pages.size();
    }

    @Override
    public @Nullable DataPage readPage() {
      try {
        ChunkPages.Page page = pages.next();
        // The assembly goes by the levels, and needs neither of the counts.
        return page == null
            ? null
            : DataPageV2.uncompressed(
                /* rowCount= */ 0,
                /* nullCount= */ 0,
                page.size(),
                BytesInput.from(page.repetitions()),
                BytesInput.from(page.definitions()),
                page.encoding(),
                BytesInput.from(page.values()),
                /* statistics= */ null);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}

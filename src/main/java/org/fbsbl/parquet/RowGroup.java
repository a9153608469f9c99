package org.fbsbl.parquet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.jspecify.annotations.Nullable;

/**
 * One row group in memory. Lists of doubles go to {@link DoubleLists}, and the rest through Spark.
 */
final class RowGroup {
  private static final ParquetProperties PROPERTIES =
      ParquetProperties.builder()
          .withDictionaryEncoding(false) // Hashing random doubles only costs time.
          .withMinRowCountForPageSizeCheck(1)
          .withMaxRowCountForPageSizeCheck(100)
          .build();

  private final List<TableLayout.Column> listColumns;
  private final List<TableLayout.Column> otherColumns;
  private final ColumnChunkPageWriteStore pages;
  private final List<DoubleLists> lists = new ArrayList<>();
  private final WriteSupport<InternalRow> others;
  private final ColumnWriteStore otherValues;
  private final RecordConsumer otherRecords;
  private long rows;

  @SuppressWarnings(
      "deprecation") // The compressor's successor is not taken by Spark 3.5's Parquet.
  RowGroup(
      TableLayout layout,
      Configuration hadoop,
      MessageType schema,
      CodecFactory.BytesCompressor compressor) {
    listColumns = layout.lists().columns();
    otherColumns = layout.others().columns();
    pages =
        new ColumnChunkPageWriteStore(
            compressor,
            schema,
            new HeapByteBufferAllocator(),
            PROPERTIES.getColumnIndexTruncateLength(),
            /* pageWriteChecksumEnabled= */ true);
    for (TableLayout.Column column : listColumns) {
      ColumnDescriptor leaf =
          schema.getColumnDescription(new String[] {column.field().name(), "list", "element"});
      lists.add(new DoubleLists(leaf.getPrimitiveType(), pages.getPageWriter(leaf)));
    }
    others = new ParquetWriteSupport();
    MessageType otherSchema = layout.others().prepare(others, hadoop).getSchema();
    otherValues = PROPERTIES.newColumnWriteStore(otherSchema, pages);
    otherRecords = new ColumnIOFactory().getColumnIO(otherSchema).getRecordWriter(otherValues);
    others.prepareForWrite(otherRecords);
  }

  void add(InternalRow row) throws IOException {
    for (int i = 0; i < lists.size(); i++) {
      int source = listColumns.get(i).source();
      lists.get(i).add(row.isNullAt(source) ? null : row.getArray(source).toDoubleArray());
    }
    @Nullable Object[] cells = new Object[otherColumns.size()];
    for (int i = 0; i < cells.length; i++) {
      TableLayout.Column column = otherColumns.get(i);
      cells[i] =
          row.isNullAt(column.source())
              ? null
              : row.get(column.source(), column.field().dataType());
    }
    others.write(new GenericInternalRow(cells));
    rows++;
  }

  long bytes() {
    long bytes = otherValues.getBufferedSize();
    for (DoubleLists list : lists) {
      bytes += list.bufferedBytes();
    }
    return bytes;
  }

  void writeTo(ParquetFileWriter file) throws IOException {
    otherRecords.flush();
    otherValues.flush();
    for (DoubleLists list : lists) {
      list.endPage();
    }
    file.startBlock(rows);
    pages.flushToFileWriter(file);
    file.endBlock();
  }
}

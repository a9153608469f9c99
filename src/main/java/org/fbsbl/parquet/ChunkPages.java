package org.fbsbl.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * Reads a column of one row group a page at a time, where Parquet's reader loads the whole group.
 */
final class ChunkPages {
  private final FSDataInputStream in;
  private final ColumnDescriptor column;
  private final CompressionCodecName codec;
  private final CompressionCodecFactory codecs;
  private long position;
  private long levelsLeft;
  private @Nullable Dictionary dictionary;

  /** {@code size} pairs of levels, and a value for each that is fully defined. */
  record Page(int size, Levels repetitions, Levels definitions, PageValues values) {}

  ChunkPages(
      FSDataInputStream in,
      ColumnDescriptor column,
      ColumnChunkMetaData chunk,
      CompressionCodecFactory codecs) {
    this.in = in;
    this.column = column;
    this.codecs = codecs;
    codec = chunk.getCodec();
    position = chunk.getStartingPos();
    levelsLeft = chunk.getValueCount();
  }

  /** The next page with any levels; null at the end. */
  @Nullable Page next() throws IOException {
    while (levelsLeft > 0) {
      in.seek(position); // The columns share the stream.
      PageHeader header = Util.readPageHeader(in);
      position = in.getPos() + header.getCompressed_page_size();
      if (header.isSetDictionary_page_header()) {
        readDictionary(header);
      } else if (header.isSetData_page_header() || header.isSetData_page_header_v2()) {
        Page page = header.isSetData_page_header() ? readVersion1(header) : readVersion2(header);
        levelsLeft -= page.size();
        if (page.size() > 0) {
          return page;
        }
      }
    }
    return null;
  }

  private void readDictionary(PageHeader header) throws IOException {
    byte[] bytes = decompress(header.getCompressed_page_size(), header.getUncompressed_page_size());
    int size = header.getDictionary_page_header().getNum_values();
    dictionary =
        Encoding.PLAIN.initDictionary(
            column, new DictionaryPage(BytesInput.from(bytes), size, Encoding.PLAIN));
  }

  /** The levels are compressed with the values, and each kind starts with its length. */
  private Page readVersion1(PageHeader header) throws IOException {
    DataPageHeader data = header.getData_page_header();
    if (encoding(data.getRepetition_level_encoding()) != Encoding.RLE
        || encoding(data.getDefinition_level_encoding()) != Encoding.RLE) {
      throw new IOException("its lists are in an obsolete encoding; write it anew");
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(
                decompress(header.getCompressed_page_size(), header.getUncompressed_page_size()))
            .order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer repetitions = take(bytes, bytes.getInt());
    ByteBuffer definitions = take(bytes, bytes.getInt());
    return page(data.getNum_values(), repetitions, definitions, data.getEncoding(), bytes.slice());
  }

  /** The levels come first, and are never compressed. */
  private Page readVersion2(PageHeader header) throws IOException {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    byte[] repetitions = read(data.getRepetition_levels_byte_length());
    byte[] definitions = read(data.getDefinition_levels_byte_length());
    int levelBytes = repetitions.length + definitions.length;
    int stored = header.getCompressed_page_size() - levelBytes;
    byte[] values =
        data.isIs_compressed()
            ? decompress(stored, header.getUncompressed_page_size() - levelBytes)
            : read(stored);
    return page(
        data.getNum_values(),
        ByteBuffer.wrap(repetitions),
        ByteBuffer.wrap(definitions),
        data.getEncoding(),
        ByteBuffer.wrap(values));
  }

  private Page page(
      int size,
      ByteBuffer repetitions,
      ByteBuffer definitions,
      org.apache.parquet.format.Encoding encoding,
      ByteBuffer values)
      throws IOException {
    return new Page(
        size,
        new Levels(repetitions, column.getMaxRepetitionLevel()),
        new Levels(definitions, column.getMaxDefinitionLevel()),
        PageValues.of(column, encoding(encoding), dictionary, size, values));
  }

  private byte[] decompress(int storedSize, int size) throws IOException {
    byte[] stored = read(storedSize);
    if (codec == CompressionCodecName.UNCOMPRESSED || storedSize == 0) {
      return stored;
    }
    // Parquet 1.13's own way to Snappy takes a minute on DuckDB's pages of 100 MB.
    return codec == CompressionCodecName.SNAPPY
        ? Snappy.uncompress(stored)
        : codecs.getDecompressor(codec).decompress(BytesInput.from(stored), size).toByteArray();
  }

  private byte[] read(int size) throws IOException {
    byte[] bytes = new byte[size];
    in.readFully(bytes);
    return bytes;
  }

  private static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer part = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return part;
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}

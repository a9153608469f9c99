package org.fbsbl.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * Reads a column of one row group a page at a time, where Parquet's reader loads the whole group.
 * Each page is verified, unpacked, and in an encoding that Parquet 1.13 knows.
 */
final class ChunkPages {
  private final FSDataInputStream in;
  private final ColumnDescriptor column;
  private final CompressionCodecName codec;
  private final CompressionCodecFactory codecs;
  private final long size;
  private final @Nullable DictionaryPage dictionary;
  private long position;
  private long levelsLeft;

  /** {@code size} pairs of levels, and a value for each that is fully defined. */
  record Page(
      int size,
      ByteBuffer repetitions,
      ByteBuffer definitions,
      Encoding encoding,
      ByteBuffer values) {}

  ChunkPages(
      FSDataInputStream in,
      ColumnDescriptor column,
      ColumnChunkMetaData chunk,
      CompressionCodecFactory codecs)
      throws IOException {
    this.in = in;
    this.column = column;
    this.codecs = codecs;
    codec = chunk.getCodec();
    position = chunk.getStartingPos();
    size = chunk.getValueCount();
    levelsLeft = size;
    dictionary = size == 0 ? null : readDictionary();
  }

  /** The pairs of levels in all pages. */
  long size() {
    return size;
  }

  @Nullable DictionaryPage dictionary() {
    return dictionary;
  }

  /** The next page with any levels; null at the end. */
  @Nullable Page next() throws IOException {
    while (levelsLeft > 0) {
      PageHeader header = readHeader();
      ByteBuffer body = readBody(header);
      if (header.isSetData_page_header() || header.isSetData_page_header_v2()) {
        Page page =
            header.isSetData_page_header() ? version1(header, body) : version2(header, body);
        levelsLeft -= page.size();
        if (page.size() > 0) {
          return page;
        }
      }
    }
    return null;
  }

  private @Nullable DictionaryPage readDictionary() throws IOException {
    PageHeader header = readHeader();
    if (!header.isSetDictionary_page_header()) {
      return null;
    }
    ByteBuffer bytes = decompress(readBody(header), header.getUncompressed_page_size());
    return new DictionaryPage(
        BytesInput.from(bytes), header.getDictionary_page_header().getNum_values(), Encoding.PLAIN);
  }

  private PageHeader readHeader() throws IOException {
    in.seek(position); // The columns share the stream.
    return Util.readPageHeader(in);
  }

  private ByteBuffer readBody(PageHeader header) throws IOException {
    byte[] bytes = new byte[header.getCompressed_page_size()];
    in.readFully(bytes);
    if (header.isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(bytes);
      if ((int) crc.getValue() != header.getCrc()) {
        throw new ChecksumException("a page of " + column.getPath()[0] + " is damaged", position);
      }
    }
    position = in.getPos();
    return ByteBuffer.wrap(bytes);
  }

  /** The levels are compressed with the values. */
  private Page version1(PageHeader header, ByteBuffer body) throws IOException {
    DataPageHeader data = header.getData_page_header();
    ByteBuffer bytes =
        decompress(body, header.getUncompressed_page_size()).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer repetitions =
        levels(bytes, column.getMaxRepetitionLevel(), data.getRepetition_level_encoding());
    ByteBuffer definitions =
        levels(bytes, column.getMaxDefinitionLevel(), data.getDefinition_level_encoding());
    return page(data.getNum_values(), repetitions, definitions, data.getEncoding(), bytes.slice());
  }

  /** The levels come first, and are never compressed. */
  private Page version2(PageHeader header, ByteBuffer body) throws IOException {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    ByteBuffer repetitions = take(body, data.getRepetition_levels_byte_length());
    ByteBuffer definitions = take(body, data.getDefinition_levels_byte_length());
    ByteBuffer values =
        data.isIs_compressed()
            ? decompress(body.slice(), header.getUncompressed_page_size() - body.position())
            : body.slice();
    return page(data.getNum_values(), repetitions, definitions, data.getEncoding(), values);
  }

  private Page page(
      int levels,
      ByteBuffer repetitions,
      ByteBuffer definitions,
      org.apache.parquet.format.Encoding stored,
      ByteBuffer values) {
    // A page of nulls may have no bytes, which not every decoder takes.
    Encoding encoding = values.hasRemaining() ? Encoding.valueOf(stored.name()) : Encoding.PLAIN;
    return encoding == Encoding.BYTE_STREAM_SPLIT
        ? new Page(levels, repetitions, definitions, Encoding.PLAIN, joinStreams(values))
        : new Page(levels, repetitions, definitions, encoding, values);
  }

  /** From all first bytes, then all second bytes and so on, to whole values. */
  private ByteBuffer joinStreams(ByteBuffer streams) {
    int width =
        switch (column.getPrimitiveType().getPrimitiveTypeName()) {
          case FLOAT, INT32 -> Integer.BYTES;
          case DOUBLE, INT64 -> Long.BYTES;
          default -> column.getPrimitiveType().getTypeLength();
        };
    byte[] plain = new byte[streams.remaining()];
    for (int stream = 0; stream < width; stream++) {
      for (int at = stream; at < plain.length; at += width) {
        plain[at] = streams.get();
      }
    }
    return ByteBuffer.wrap(plain);
  }

  private ByteBuffer decompress(ByteBuffer stored, int fullSize) throws IOException {
    if (codec == CompressionCodecName.UNCOMPRESSED || !stored.hasRemaining()) {
      return stored;
    }
    byte[] bytes = stored.array();
    int from = stored.arrayOffset();
    int length = stored.remaining();
    return ByteBuffer.wrap(
        switch (codec) {
          // Parquet 1.13's own way to Snappy takes a minute on DuckDB's pages of 100 MB.
          case SNAPPY -> {
            byte[] full = new byte[Snappy.uncompressedLength(bytes, from, length)];
            Snappy.uncompress(bytes, from, length, full, 0);
            yield full;
          }
          case BROTLI -> {
            try (InputStream brotli =
                new BrotliInputStream(new ByteArrayInputStream(bytes, from, length))) {
              yield BytesInput.from(brotli, fullSize).toByteArray();
            }
          }
          default ->
              codecs
                  .getDecompressor(codec)
                  .decompress(BytesInput.from(bytes, from, length), fullSize)
                  .toByteArray();
        });
  }

  /** In a version 1 page they start with their length, and are left out if all must be 0. */
  private static ByteBuffer levels(
      ByteBuffer bytes, int largest, org.apache.parquet.format.Encoding encoding)
      throws IOException {
    if (largest > 0 && encoding != org.apache.parquet.format.Encoding.RLE) {
      throw new IOException("its lists are in an obsolete encoding; write it anew");
    }
    return take(bytes, largest == 0 ? 0 : bytes.getInt());
  }

  private static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer part = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return part;
  }
}

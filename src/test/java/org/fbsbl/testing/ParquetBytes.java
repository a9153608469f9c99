package org.fbsbl.testing;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.UUIDType;
import org.apache.parquet.format.Util;

/** A Parquet file taken apart, to make what no writer on the test path does. */
public final class ParquetBytes {
  private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);

  private final Path file;
  private final FileMetaData footer;
  private final List<Page> pages = new ArrayList<>();

  /** Each part may be changed in place. */
  public record Page(ColumnMetaData chunk, PageHeader header, byte[] body) {
    public String column() {
      return chunk.getPath_in_schema().get(0);
    }
  }

  public ParquetBytes(Path file) throws IOException {
    this.file = file;
    byte[] bytes = Files.readAllBytes(file);
    int size = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
    footer = Util.readFileMetaData(new ByteArrayInputStream(bytes, bytes.length - 8 - size, size));
    for (ColumnChunk column : chunks()) {
      ColumnMetaData chunk = column.getMeta_data();
      long start =
          chunk.isSetDictionary_page_offset()
              ? chunk.getDictionary_page_offset()
              : chunk.getData_page_offset();
      InputStream in =
          new ByteArrayInputStream(bytes, (int) start, (int) chunk.getTotal_compressed_size());
      while (in.available() > 0) {
        PageHeader header = Util.readPageHeader(in);
        pages.add(new Page(chunk, header, in.readNBytes(header.getCompressed_page_size())));
      }
    }
  }

  public List<Page> pages() {
    return pages;
  }

  public ParquetBytes withChecksums() {
    for (Page page : pages) {
      CRC32 crc = new CRC32();
      crc.update(page.body());
      page.header().setCrc((int) crc.getValue());
    }
    return this;
  }

  /** In the first such page. */
  public ParquetBytes withFlippedBit(Predicate<Page> where) {
    byte[] body = pages.stream().filter(where).findFirst().orElseThrow().body();
    body[body.length - 1] ^= 1;
    return this;
  }

  public void save() throws IOException {
    save(UnaryOperator.identity());
  }

  /** Marks each column of two bytes as FLOAT16, whose tag in Thrift is the one after UUID's. */
  public void saveWithHalfFloats() throws IOException {
    footer.getSchema().stream()
        .filter(element -> element.getType_length() == 2)
        .forEach(element -> element.setLogicalType(LogicalType.UUID(new UUIDType())));
    save(thrift -> thrift.replace("\354\0\0", "\374\0\0"));
  }

  private void save(UnaryOperator<String> patch) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    String thrift = patch.apply(footerAfter(out).toString(StandardCharsets.ISO_8859_1));
    out.write(thrift.getBytes(StandardCharsets.ISO_8859_1));
    BytesUtils.writeIntLittleEndian(out, thrift.length());
    out.write(MAGIC);
    Files.write(file, out.toByteArray());
  }

  /** Writes the pages, and returns the footer that finds them there. */
  private ByteArrayOutputStream footerAfter(ByteArrayOutputStream out) throws IOException {
    out.write(MAGIC);
    for (ColumnChunk column : chunks()) {
      column.unsetColumn_index_offset();
      column.unsetOffset_index_offset();
      ColumnMetaData chunk = column.getMeta_data();
      int start = out.size();
      chunk.setData_page_offset(start);
      for (Page page : pages.stream().filter(page -> page.chunk() == chunk).toList()) {
        Util.writePageHeader(page.header(), out);
        out.write(page.body());
        if (page.header().isSetDictionary_page_header()) {
          chunk.setDictionary_page_offset(start).setData_page_offset(out.size());
        }
      }
      chunk.setTotal_compressed_size(out.size() - start);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, bytes);
    return bytes;
  }

  private List<ColumnChunk> chunks() {
    return footer.getRow_groups().stream().flatMap(group -> group.getColumns().stream()).toList();
  }
}

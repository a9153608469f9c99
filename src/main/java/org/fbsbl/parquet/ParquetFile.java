package org.fbsbl.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;

/** An open Parquet file: its footer, and the way to its pages. */
public final class ParquetFile implements Closeable {
  private static final Pattern GLOB_SIGN = Pattern.compile("[*?\\[\\]{}\\\\]");

  private final Path path;
  private final FSDataInputStream in;
  private final Metadata metadata;
  private final CodecFactory codecs;

  public ParquetFile(Configuration hadoop, Path path) throws IOException {
    this(hadoop, path.getFileSystem(hadoop).getFileStatus(path));
  }

  public ParquetFile(Configuration hadoop, FileStatus file) throws IOException {
    path = file.getPath();
    FileSystem fileSystem = path.getFileSystem(hadoop);
    // Hadoop's search for a local .crc file fails on a name with a colon.
    in = (fileSystem instanceof LocalFileSystem local ? local.getRaw() : fileSystem).open(path);
    try {
      metadata = Metadata.read(in, file.getLen());
    } catch (IOException e) {
      in.close();
      throw e;
    } catch (RuntimeException e) {
      in.close();
      throw new IOException("its footer makes no sense; it may be damaged", e);
    }
    codecs = new CodecFactory(hadoop, 0);
  }

  /** The columns as they lie in the file. */
  public MessageType schema() {
    return metadata.stored().getFileMetaData().getSchema();
  }

  /** The columns in types that Spark has. */
  public MessageType shownSchema() {
    return metadata.shown().getFileMetaData().getSchema();
  }

  public List<BlockMetaData> groups() {
    return metadata.stored().getBlocks();
  }

  public long rows() {
    return groups().stream().mapToLong(BlockMetaData::getRowCount).sum();
  }

  public WriterNotes notes() {
    return WriterNotes.read(
        metadata.stored().getFileMetaData().getKeyValueMetaData(), schema(), rows());
  }

  public String writer() {
    return String.valueOf(metadata.stored().getFileMetaData().getCreatedBy());
  }

  /**
   * Whether every supported Spark can read the file and verify its pages. {@link RowFile} reads the
   * others.
   */
  public boolean suitsSpark() throws IOException {
    List<ColumnChunkMetaData> chunks =
        groups().stream()
            .flatMap(group -> group.getColumns().stream())
            .filter(chunk -> chunk.getValueCount() > 0)
            .toList();
    return !metadata.hasForeignTypes()
        && isFoundBySpark(path)
        && chunks.stream().allMatch(ParquetFile::isDecodedBySpark)
        && (chunks.isEmpty() || isVerifiedBySpark(firstDataPage(chunks.get(0))));
  }

  public PageHeader firstDataPage(ColumnChunkMetaData chunk) throws IOException {
    in.seek(chunk.getStartingPos());
    PageHeader header = Util.readPageHeader(in);
    if (!header.isSetDictionary_page_header()) {
      return header;
    }
    in.seek(in.getPos() + header.getCompressed_page_size());
    return Util.readPageHeader(in);
  }

  Metadata metadata() {
    return metadata;
  }

  ChunkPages pages(BlockMetaData group, ColumnDescriptor leaf) throws IOException {
    return new ChunkPages(in, leaf, chunk(group, leaf), codecs);
  }

  static ColumnChunkMetaData chunk(BlockMetaData group, ColumnDescriptor leaf) {
    return group.getColumns().stream()
        .filter(chunk -> Arrays.equals(chunk.getPath().toArray(), leaf.getPath()))
        .findFirst()
        .orElseThrow();
  }

  @Override
  public void close() throws IOException {
    codecs.release();
    in.close();
  }

  /** Hadoop takes a colon for a scheme's end when it seeks a .crc file, or follows a glob. */
  private static boolean isFoundBySpark(Path path) {
    String text = path.toUri().getPath();
    return !path.getName().contains(":") && !(text.contains(":") && GLOB_SIGN.matcher(text).find());
  }

  private static boolean isDecodedBySpark(ColumnChunkMetaData chunk) {
    return chunk.getCodec() != CompressionCodecName.BROTLI
        && !chunk.getEncodings().contains(Encoding.BYTE_STREAM_SPLIT);
  }

  /** Parquet 1.13 ignores the checksum of a version 2 page. */
  private static boolean isVerifiedBySpark(PageHeader page) {
    return !(page.isSetCrc() && page.isSetData_page_header_v2());
  }
}

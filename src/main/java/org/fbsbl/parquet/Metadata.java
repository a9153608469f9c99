package org.fbsbl.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;

/**
 * A file's footer. Parquet's own reader fails on one that names a type newer than itself.
 *
 * @param stored the columns as they lie in the file
 * @param shown the columns in types that Spark has
 * @param translations from the one to the other, by a leaf's path
 * @param hasForeignTypes whether any type is translated, or unknown and so read as it is stored
 */
record Metadata(
    ParquetMetadata stored,
    ParquetMetadata shown,
    Map<List<String>, Translation> translations,
    boolean hasForeignTypes) {

  static Metadata read(FSDataInputStream in, long length) throws IOException {
    FileMetaData raw = Util.readFileMetaData(new ByteArrayInputStream(footerBytes(in, length)));
    List<SchemaElement> leaves = raw.getSchema().stream().filter(SchemaElement::isSetType).toList();
    Map<Integer, Translation> byLeaf = new HashMap<>();
    for (int i = 0; i < leaves.size(); i++) {
      int leaf = i;
      Translation.of(leaves.get(i)).ifPresent(translation -> byLeaf.put(leaf, translation));
    }
    List<SchemaElement> foreign = raw.getSchema().stream().filter(Metadata::isForeign).toList();
    for (SchemaElement element : foreign) {
      element.unsetLogicalType();
      element.unsetConverted_type();
    }
    ParquetMetadataConverter converter = new ParquetMetadataConverter();
    ParquetMetadata stored = converter.fromParquetMetadata(raw);
    if (foreign.isEmpty()) {
      return new Metadata(stored, stored, Map.of(), false);
    }

    List<ColumnDescriptor> columns = stored.getFileMetaData().getSchema().getColumns();
    Map<List<String>, Translation> translations = new HashMap<>();
    byLeaf.forEach(
        (leaf, translation) -> {
          translation.retype(leaves.get(leaf));
          translations.put(List.of(columns.get(leaf).getPath()), translation);
        });
    // Without the writer's notes, from which Spark would take the untranslated types.
    FileMetaData shown = new FileMetaData(raw.getVersion(), raw.getSchema(), 0, List.of());
    return new Metadata(stored, converter.fromParquetMetadata(shown), translations, true);
  }

  private static boolean isForeign(SchemaElement element) {
    return Translation.of(element).isPresent()
        || (element.isSetLogicalType() && !element.getLogicalType().isSet());
  }

  /** A file ends with its footer, the footer's length and the magic word. */
  private static byte[] footerBytes(FSDataInputStream in, long length) throws IOException {
    byte[] magic = ParquetFileWriter.MAGIC;
    byte[] tail = new byte[Integer.BYTES + magic.length];
    long room = length - tail.length - magic.length;
    if (room > 0) {
      in.readFully(length - tail.length, tail);
    }
    int size = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!Arrays.equals(Arrays.copyOfRange(tail, Integer.BYTES, tail.length), magic)
        || size <= 0
        || size > room) {
      throw new IOException(
          "it is not a whole Parquet file; it may be cut short, or still being written");
    }
    byte[] footer = new byte[size];
    in.readFully(length - tail.length - size, footer);
    return footer;
  }
}

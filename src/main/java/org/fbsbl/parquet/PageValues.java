package org.fbsbl.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a page, as doubles. Plain ones are copied in bulk, and Parquet decodes the rest.
 */
interface PageValues {
  /** Puts the next ones into a part of an array. */
  void read(double[] target, int from, int count);

  /** For a column of doubles, floats or 32-bit integers, and a page of so many {@code levels}. */
  static PageValues of(
      ColumnDescriptor column,
      Encoding encoding,
      @Nullable Dictionary dictionary,
      int levels,
      ByteBuffer bytes)
      throws IOException {
    PrimitiveTypeName type = column.getPrimitiveType().getPrimitiveTypeName();
    if (encoding == Encoding.PLAIN && type == PrimitiveTypeName.DOUBLE) {
      DoubleBuffer doubles = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
      return doubles::get;
    }
    if (encoding == Encoding.PLAIN && type == PrimitiveTypeName.FLOAT) {
      FloatBuffer floats = bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
      return oneByOne(floats::get);
    }
    ValuesReader reader =
        encoding.usesDictionary()
            ? encoding.getDictionaryBasedValuesReader(
                column,
                ValuesType.VALUES,
                Objects.requireNonNull(dictionary, "its dictionary is missing"))
            : encoding.getValuesReader(column, ValuesType.VALUES);
    reader.initFromPage(levels, ByteBufferInputStream.wrap(bytes));
    return oneByOne(
        switch (type) {
          case DOUBLE -> reader::readDouble;
          case FLOAT -> reader::readFloat;
          default -> reader::readInteger;
        });
  }

  private static PageValues oneByOne(DoubleSupplier next) {
    return (target, from, count) -> {
      for (int i = from; i < from + count; i++) {
        target[i] = next.getAsDouble();
      }
    };
  }
}

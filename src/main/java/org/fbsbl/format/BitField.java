package org.fbsbl.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An integer of {@code width} bits that lies {@code offset} bits up in its bytes. */
record BitField(int bytes, int offset, int width, boolean signed) implements Element {
  @Override
  public Precision precision() {
    if (width <= 53) {
      return Precision.DOUBLE;
    }
    return signed ? Precision.INT64 : Precision.UINT64;
  }

  @Override
  public double next(ByteBuffer buffer) {
    return precision().round(nextWhole(buffer));
  }

  @Override
  public long nextWhole(ByteBuffer buffer) {
    boolean big = buffer.order() == ByteOrder.BIG_ENDIAN;
    long bits = 0;
    for (int i = 0; i < bytes; i++) {
      bits |= Byte.toUnsignedLong(buffer.get()) << (8 * (big ? bytes - 1 - i : i));
    }
    long atTop = bits << (Long.SIZE - offset - width);
    return signed ? atTop >> (Long.SIZE - width) : atTop >>> (Long.SIZE - width);
  }
}

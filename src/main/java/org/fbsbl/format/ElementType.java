package org.fbsbl.format;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** The usual types of numbers. */
enum ElementType implements Element {
  INT8("i1"),
  UINT8("u1"),
  BOOLEAN("b1"),
  INT16("i2"),
  UINT16("u2"),
  INT32("i4"),
  UINT32("u4"),
  INT64("i8"),
  UINT64("u8"),
  FLOAT16("f2"),
  FLOAT32("f4"),
  FLOAT64("f8");

  private final String code;

  ElementType(String code) {
    this.code = code;
  }

  /** By NumPy's letter for the kind, and the size. */
  static Optional<ElementType> of(char kind, int bytes) {
    return Arrays.stream(values()).filter(type -> type.code.equals(kind + "" + bytes)).findFirst();
  }

  @Override
  public int bytes() {
    return code.charAt(1) - '0';
  }

  @Override
  public Precision precision() {
    return this == INT64 ? Precision.INT64 : this == UINT64 ? Precision.UINT64 : Precision.DOUBLE;
  }

  @Override
  public long nextWhole(ByteBuffer buffer) {
    return precision() == Precision.DOUBLE ? (long) next(buffer) : buffer.getLong();
  }

  @Override
  public double next(ByteBuffer buffer) {
    return switch (this) {
      case INT8 -> buffer.get();
      case UINT8, BOOLEAN -> Byte.toUnsignedInt(buffer.get());
      case INT16 -> buffer.getShort();
      case UINT16 -> Short.toUnsignedInt(buffer.getShort());
      case INT32 -> buffer.getInt();
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt());
      case INT64, UINT64 -> precision().round(buffer.getLong());
      case FLOAT16 -> half(buffer.getShort());
      case FLOAT32 -> buffer.getFloat();
      case FLOAT64 -> buffer.getDouble();
    };
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double finite =
        exponent == 0
            ? Math.scalb((double) fraction, -24)
            : Math.scalb(1024.0 + fraction, exponent - 25);
    double magnitude =
        exponent < 0x1f ? finite : fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    return bits < 0 ? -magnitude : magnitude;
  }
}

package org.fbsbl.parquet;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;

/** A Parquet type that Spark lacks. A half float becomes a float, and the rest become text. */
enum Translation {
  HALF,
  UUID_TEXT,
  INTERVAL,
  TIME_MILLIS,
  TIME_MICROS,
  TIME_NANOS;

  static Optional<Translation> of(SchemaElement leaf) {
    LogicalType meaning = leaf.isSetLogicalType() ? leaf.getLogicalType() : new LogicalType();
    ConvertedType older = leaf.getConverted_type();
    if (meaning.isSetUUID()) {
      return Optional.of(UUID_TEXT);
    } else if (older == ConvertedType.INTERVAL) {
      return Optional.of(INTERVAL);
    } else if (meaning.isSetTIME() && meaning.getTIME().getUnit().isSetNANOS()) {
      return Optional.of(TIME_NANOS);
    } else if (meaning.isSetTIME()
        || older == ConvertedType.TIME_MILLIS
        || older == ConvertedType.TIME_MICROS) {
      return Optional.of(leaf.getType() == Type.INT32 ? TIME_MILLIS : TIME_MICROS);
    }
    // Parquet 1.13 has no name for FLOAT16, but the format gives two bytes no other meaning.
    boolean half =
        leaf.getType() == Type.FIXED_LEN_BYTE_ARRAY
            && leaf.getType_length() == 2
            && leaf.isSetLogicalType()
            && !meaning.isSetDECIMAL()
            && !meaning.isSetUNKNOWN();
    return half ? Optional.of(HALF) : Optional.empty();
  }

  /** Gives a leaf the type that Spark is shown. */
  void retype(SchemaElement leaf) {
    leaf.unsetType_length();
    if (this == HALF) {
      leaf.setType(Type.FLOAT);
    } else {
      leaf.setType(Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
    }
  }

  /** Takes the stored values, and hands their translations on. */
  PrimitiveConverter before(PrimitiveConverter target) {
    return new PrimitiveConverter() {
      @Override
      public void addInt(int value) {
        addLong(value);
      }

      @Override
      public void addLong(long value) {
        target.addBinary(Binary.fromString(time(value)));
      }

      @Override
      public void addBinary(Binary value) {
        ByteBuffer bytes = value.toByteBuffer().slice();
        switch (Translation.this) {
          case HALF -> target.addFloat(half(bytes.order(ByteOrder.LITTLE_ENDIAN).getShort()));
          case INTERVAL -> target.addBinary(Binary.fromString(interval(bytes)));
          default ->
              target.addBinary(
                  Binary.fromString(new UUID(bytes.getLong(), bytes.getLong()).toString()));
        }
      }
    };
  }

  /** Not through LocalTime, which refuses SQL's 24:00:00. */
  private String time(long ticks) {
    int digits = this == TIME_MILLIS ? 3 : this == TIME_MICROS ? 6 : 9;
    BigDecimal seconds = BigDecimal.valueOf(ticks, digits);
    long whole = seconds.longValue();
    String fraction = seconds.remainder(BigDecimal.ONE).stripTrailingZeros().toPlainString();
    return String.format(Locale.ROOT, "%02d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60)
        + fraction.substring(1);
  }

  /** Months, days and milliseconds, as ISO 8601 spells them. */
  private static String interval(ByteBuffer bytes) {
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    int months = bytes.getInt();
    int days = bytes.getInt();
    Duration rest = Duration.ofMillis(Integer.toUnsignedLong(bytes.getInt()));
    return "P" + months + "M" + days + "D" + rest.toString().substring(1);
  }

  /** IEEE 754 binary16, which the JDK decodes only from version 20 on. */
  private static float half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    float size =
        switch (exponent) {
          case 0 -> Math.scalb((float) fraction, -24);
          case 0x1f -> fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
          default -> Math.scalb((float) (0x400 + fraction), exponent - 25);
        };
    return bits < 0 ? -size : size;
  }
}

package org.fbsbl.format;

import java.io.DataOutput;
import java.io.IOException;
import java.math.BigInteger;
import java.util.regex.Pattern;

/** Keeps the cells of one file as 64-bit integers, for as long as they all are. */
final class CsvIntegers {
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d{1,20}");

  private boolean allWhole = true;
  private boolean negative;
  private int bits;

  void write(String cell, DataOutput out) throws IOException {
    if (!allWhole) {
      return;
    }
    String text = CsvNumbers.normalize(cell);
    allWhole = WHOLE.matcher(text).matches();
    if (allWhole) {
      BigInteger value = new BigInteger(text);
      negative |= value.signum() < 0;
      bits = Math.max(bits, value.bitLength());
      out.writeLong(value.longValue());
    }
  }

  /** Text states no type, so it is doubles unless they would round what integers hold. */
  ElementType type() {
    if (!allWhole || bits <= 53 || bits > (negative ? 63 : 64)) {
      return ElementType.FLOAT64;
    }
    return bits < 64 ? ElementType.INT64 : ElementType.UINT64;
  }
}

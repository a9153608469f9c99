package org.fbsbl.parquet;

import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesUtils;

/** A page's repetition or definition levels, in Parquet's hybrid of runs and bit-packed groups. */
final class Levels {
  private final ByteBuffer bytes;
  private final int width;
  private final int mask;

  // The run or the groups in hand.
  private int left;
  private int level;
  private boolean packed;
  private long bit;

  /** {@code largest} is below 256. */
  Levels(ByteBuffer bytes, int largest) {
    this.bytes = bytes;
    width = BytesUtils.getWidthFromMaxInt(largest);
    mask = (1 << width) - 1;
  }

  int next() {
    while (left == 0) {
      readHeader();
    }
    return level;
  }

  /** How many levels from here on, up to {@code most}, are sure to equal {@link #next}. */
  int run(int most) {
    next();
    int limit = Math.min(most, left);
    if (!packed) {
      return limit;
    }
    if (bit % 8 != 0 || 8 % width != 0) {
      return 1;
    }
    // DuckDB packs even long runs, which then show as equal bytes.
    int filled = level * (0xff / mask);
    int count = 0;
    for (int at = (int) (bit / 8); count < limit && byteAt(at) == filled; at++) {
      count += 8 / width;
    }
    return Math.max(1, Math.min(count, limit));
  }

  /** At most a {@link #run}. */
  void skip(int count) {
    next();
    left -= count;
    if (packed && left > 0) {
      bit += (long) count * width;
      unpack();
    }
  }

  private void readHeader() {
    int header = 0;
    for (int shift = 0, part = 0x80; part >= 0x80; shift += 7) {
      part = bytes.get() & 0xff;
      header |= (part & 0x7f) << shift;
    }
    packed = (header & 1) == 1;
    left = packed ? 8 * (header >>> 1) : header >>> 1;
    if (packed) {
      bit = 8L * bytes.position();
      // A page's last group may be cut short.
      bytes.position(Math.min(bytes.limit(), bytes.position() + left / 8 * width));
      unpack();
    } else {
      level = bytes.get() & 0xff;
    }
  }

  private void unpack() {
    int at = (int) (bit / 8);
    int twoBytes = byteAt(at) | (byteAt(at + 1) << 8);
    level = (twoBytes >> (int) (bit % 8)) & mask;
  }

  private int byteAt(int index) {
    return index < bytes.limit() ? bytes.get(index) & 0xff : 0;
  }
}

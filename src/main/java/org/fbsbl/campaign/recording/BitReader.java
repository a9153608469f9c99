package org.fbsbl.campaign.recording;

import java.io.EOFException;
import java.io.IOException;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.PositionedReadable;

/**
 * The bits of a file from some byte on, the highest first, with FLAC's two checksums of the bytes
 * since a mark.
 */
final class BitReader {
  private static final int BUFFER_BYTES = 1 << 13;
  private static final int[] CRC8 = table(0x07, 8);
  private static final int[] CRC16 = table(0x8005, 16);

  private final PositionedReadable in;
  private final long end;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private long buffered = -BUFFER_BYTES;
  private long position;
  private long bits;
  private int available;
  private int crc8;
  private int crc16;

  BitReader(PositionedReadable in, long end) {
    this.in = in;
    this.end = end;
  }

  /** Goes to a byte, and starts the checksums there. */
  void mark(long at) {
    position = at;
    available = 0;
    crc8 = 0;
    crc16 = 0;
  }

  /** Of the next whole byte. */
  long position() {
    return position;
  }

  /** A checksum of some bytes and of their own checksum is 0. */
  int crc8() {
    return crc8;
  }

  int crc16() {
    return crc16;
  }

  /** Up to 56 bits. */
  long unsigned(int count) throws IOException {
    while (available < count) {
      load();
    }
    available -= count;
    return (bits >>> available) & ((1L << count) - 1);
  }

  long signed(int count) throws IOException {
    return count == 0 ? 0 : (unsigned(count) << (Long.SIZE - count)) >> (Long.SIZE - count);
  }

  /** The zeros before the next one. */
  long unary() throws IOException {
    long zeros = 0;
    while ((bits & ((1L << available) - 1)) == 0) {
      zeros += available;
      available = 0;
      load();
    }
    int leading = Long.numberOfLeadingZeros(bits << (Long.SIZE - available));
    available -= leading + 1;
    return zeros + leading;
  }

  void skipToByte() {
    available = 0;
  }

  private void load() throws IOException {
    if (position >= end) {
      throw new EOFException();
    }
    if (position < buffered || position >= buffered + BUFFER_BYTES) {
      buffered = position;
      in.readFully(position, buffer, 0, (int) Math.min(BUFFER_BYTES, end - position));
    }
    int next = buffer[(int) (position++ - buffered)] & 0xff;
    crc8 = CRC8[crc8 ^ next];
    crc16 = CRC16[(crc16 >>> 8) ^ next] ^ ((crc16 << 8) & 0xffff);
    bits = (bits << 8) | next;
    available += 8;
  }

  private static int[] table(int polynomial, int width) {
    return IntStream.range(0, 256)
        .map(
            value -> {
              int crc = value << (width - 8);
              for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc >>> (width - 1) & 1) * polynomial);
              }
              return crc & ((1 << width) - 1);
            })
        .toArray();
  }
}

package org.fbsbl.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Locale;

/** An uncompressed array that starts at {@code offset} in a file, complex parts interleaved. */
record RawArray(
    String name,
    int[] shape,
    boolean isComplex,
    boolean columnMajor,
    Element element,
    ByteOrder order,
    Path file,
    long offset)
    implements StoredArray {
  private static final int BUFFER_BYTES = 1 << 16;

  void requireWithin(long fileBytes) throws FormatException {
    double claimed = size() * entryBytes();
    long held = fileBytes - offset;
    if (claimed > held) {
      throw new FormatException(
          String.format(
              Locale.ROOT,
              "its header claims %,.0f bytes for %s, but only %,d follow",
              claimed,
              describe(),
              held));
    }
  }

  @Override
  public Precision precision() {
    return isComplex ? Precision.DOUBLE : element.precision();
  }

  @Override
  public Tensor read(int axis, int first, int count) throws IOException {
    Tensor slice = Tensor.slice(this, columnMajor, axis, count);
    int inner = slice.stride(axis);
    int run = inner * count;
    ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(order);
    try (FileChannel channel = FileChannel.open(file)) {
      for (int done = 0; done < slice.re().length; ) {
        long entry = ((long) (done / run) * shape[axis] + first) * inner + done % run;
        int entries = Math.min(run - done % run, BUFFER_BYTES / entryBytes());
        fill(buffer.clear().limit(entries * entryBytes()), channel, offset + entry * entryBytes());
        for (int end = done + entries; done < end; done++) {
          slice.decode(done, element, buffer);
        }
      }
    }
    return slice;
  }

  private int entryBytes() {
    return element.bytes() * (isComplex ? 2 : 1);
  }

  static void fill(ByteBuffer buffer, FileChannel channel, long position) throws IOException {
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new FormatException("it is damaged: it ends before its data do");
      }
    }
    buffer.flip();
  }
}

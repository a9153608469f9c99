package org.fbsbl.format;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/**
 * Reads a logical sparse variable of a MAT v5 file. MATLAB tags its values as doubles but writes
 * bytes, which MFL refuses. They are all true, so the row indices and column starts are enough.
 */
final class MatLogicalSparse {
  private static final int HEADER_BYTES = 128;
  private static final int COMPRESSED = 15;
  private static final int LOGICAL_SPARSE = 0x205;

  private final InputStream in;
  private final ByteOrder order;

  private MatLogicalSparse(InputStream in, ByteOrder order) {
    this.in = in;
    this.order = order;
  }

  /** Adds every such variable of a file. */
  static void load(Path path, ByteOrder order, ArrayFile file) throws IOException {
    for (long start = HEADER_BYTES; start + 8 < Files.size(path); ) {
      try (InputStream raw = new BufferedInputStream(Files.newInputStream(path))) {
        raw.skipNBytes(start);
        ByteBuffer tag = new MatLogicalSparse(raw, order).bytes(8);
        start += 8 + Integer.toUnsignedLong(tag.getInt(4));
        try (InputStream content =
            tag.getInt(0) == COMPRESSED ? new InflaterInputStream(raw) : raw) {
          content.skipNBytes(tag.getInt(0) == COMPRESSED ? 8 : 0);
          new MatLogicalSparse(content, order).addTo(file);
        }
      }
    }
  }

  private void addTo(ArrayFile file) throws IOException {
    if ((element().getInt() & 0x2ff) == LOGICAL_SPARSE) {
      int rows = element().getInt();
      String name = StandardCharsets.US_ASCII.decode(element()).toString();
      double[] indices = integers(element());
      double[] ones = new double[indices.length];
      Arrays.fill(ones, 1);
      file.add(IndexedArray.sparse(name, rows, integers(element()), indices, ones, null));
    }
  }

  /** Up to four bytes share their tag's eight; longer data are padded to eight. */
  private ByteBuffer element() throws IOException {
    int small = bytes(4).getInt() >>> 16;
    if (small != 0) {
      return bytes(4).limit(small);
    }
    int length = bytes(4).getInt();
    return bytes((length + 7) & -8).limit(length);
  }

  private ByteBuffer bytes(int count) throws IOException {
    return ByteBuffer.wrap(in.readNBytes(count)).order(order);
  }

  private static double[] integers(ByteBuffer bytes) {
    return IntStream.range(0, bytes.limit() / 4).mapToDouble(i -> bytes.getInt(4 * i)).toArray();
  }
}

package org.fbsbl.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the numbers in the uncompressed variables of a MAT v5 file. Every part states its length,
 * so objects and the like are stepped over. MFL would parse them, and fail for the whole file.
 */
record Mat5Variables(Path path, FileChannel channel, ByteOrder order, ArrayFile file) {
  private static final int MATRIX = 14;
  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int SPARSE = 5;
  private static final int DOUBLE = 6;
  private static final int INT64 = 14;
  private static final int UINT64 = 15;
  private static final int OPAQUE = 17;
  private static final int LOGICAL_FLAG = 0x200;
  private static final int COMPLEX_FLAG = 0x800;
  private static final int MAX_LABEL_BYTES = 1 << 24;
  private static final Map<Integer, String> CLASSES =
      Map.of(1, "cell array", STRUCT, "struct array", 4, "char array", 16, "function handle");

  /** A tagged run of bytes. The next one starts at {@code after}. */
  record Part(int type, long start, long length, long after) {
    long end() {
      return start + length;
    }
  }

  /** Up to four bytes share their tag's eight; longer data are padded to eight. */
  Part partAt(long position) throws IOException {
    ByteBuffer tag = bytes(new Part(0, position, 8, 0));
    int small = tag.getInt(0) >>> 16;
    long length = Integer.toUnsignedLong(tag.getInt(4));
    return small != 0
        ? new Part(tag.getInt(0) & 0xffff, position + 4, small, position + 8)
        : new Part(tag.getInt(0), position + 8, length, position + 8 + ((length + 7) & -8));
  }

  /** Adds a variable under its own name, or a struct's field under the name given. */
  void add(Part matrix, @Nullable String field) throws IOException {
    if (matrix.type() != MATRIX) {
      throw damaged("a variable is not where one should start");
    }
    if (matrix.length() == 0) {
      return;
    }
    Part flagsPart = partAt(matrix.start());
    int flags = bytes(flagsPart).getInt();
    int kind = flags & 0xff;
    Part second = partAt(flagsPart.after());
    Part label = kind == OPAQUE ? second : partAt(second.after());
    String name = field == null ? text(bytes(label)) : field;
    if (name.isEmpty()) {
      return; // The data behind MATLAB's objects.
    }
    int[] shape = kind == OPAQUE ? new int[0] : integers(second);
    if (kind >= DOUBLE && kind <= UINT64) {
      file.add(dense(name, shape, flags, partAt(label.after())));
    } else if (kind == SPARSE) {
      file.add(sparse(name, shape[0], flags, partAt(label.after())));
    } else if ((kind == STRUCT || kind == OBJECT) && Arrays.stream(shape).allMatch(n -> n == 1)) {
      addFields(name, partAt(kind == OBJECT ? partAt(label.after()).after() : label.after()));
    } else {
      file.skip(name, "a MATLAB " + CLASSES.getOrDefault(kind, "object"));
    }
  }

  private void addFields(String struct, Part nameLength) throws IOException {
    int width = bytes(nameLength).getInt();
    Part part = partAt(nameLength.after());
    ByteBuffer names = bytes(part);
    for (int at = 0; width > 0 && at < names.limit(); at += width) {
      part = partAt(part.after());
      add(part, struct + "." + text(names.slice(at, width)));
    }
  }

  private StoredArray dense(String name, int[] shape, int flags, Part real) throws IOException {
    Precision precision =
        switch (flags & 0xff) {
          case INT64 -> Precision.INT64;
          case UINT64 -> Precision.UINT64;
          default -> Precision.DOUBLE;
        };
    RawArray re = numbers(name, shape, real, precision);
    return (flags & COMPLEX_FLAG) == 0
        ? re
        : new SplitArray(re, numbers(name, shape, partAt(real.after()), precision));
  }

  private StoredArray sparse(String name, int rows, int flags, Part rowIndices) throws IOException {
    Part starts = partAt(rowIndices.after());
    Part real = partAt(starts.after());
    double[] indices = vector(name, rowIndices);
    // MATLAB tags logical values as doubles but writes bytes. They are all true.
    double[] re =
        (flags & LOGICAL_FLAG) == 0
            ? vector(name, real)
            : Arrays.stream(indices).map(i -> 1).toArray();
    double[] im = (flags & COMPLEX_FLAG) == 0 ? null : vector(name, partAt(real.after()));
    return IndexedArray.sparse(name, rows, vector(name, starts), indices, re, im);
  }

  private double[] vector(String name, Part part) throws IOException {
    int[] shape = {Math.toIntExact(part.length() / element(part).bytes())};
    return shape[0] == 0
        ? new double[0]
        : numbers(name, shape, part, Precision.DOUBLE).readAll().re();
  }

  private RawArray numbers(String name, int[] shape, Part part, Precision precision)
      throws IOException {
    Element element = new Narrowed(element(part), precision);
    RawArray array = new RawArray(name, shape, false, true, element, order, path, part.start());
    if (shape.length == 0
        || Arrays.stream(shape).anyMatch(n -> n < 0)
        || array.size() * element.bytes() != (double) part.length()
        || part.end() > channel.size()) {
      throw damaged("the data of " + array.describe() + " do not fit its shape");
    }
    return array;
  }

  private static ElementType element(Part part) throws FormatException {
    return switch (part.type()) {
      case 1 -> ElementType.INT8;
      case 2 -> ElementType.UINT8;
      case 3 -> ElementType.INT16;
      case 4 -> ElementType.UINT16;
      case 5 -> ElementType.INT32;
      case 6 -> ElementType.UINT32;
      case 7 -> ElementType.FLOAT32;
      case 9 -> ElementType.FLOAT64;
      case 12 -> ElementType.INT64;
      case 13 -> ElementType.UINT64;
      default -> throw damaged("numbers have the unknown type " + part.type());
    };
  }

  private int[] integers(Part part) throws IOException {
    ByteBuffer bytes = bytes(part);
    int[] values = new int[bytes.limit() / 4];
    bytes.asIntBuffer().get(values);
    return values;
  }

  private ByteBuffer bytes(Part part) throws IOException {
    if (part.length() > MAX_LABEL_BYTES) {
      throw damaged("a header claims " + part.length() + " bytes");
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) part.length()).order(order);
    RawArray.fill(bytes, channel, part.start());
    return bytes;
  }

  private static String text(ByteBuffer bytes) {
    return StandardCharsets.UTF_8.decode(bytes).toString().split("\0", 2)[0];
  }

  static FormatException damaged(String how) {
    return new FormatException("it is damaged: " + how);
  }

  /** MATLAB stores a variable of any class in the narrowest type that holds its values. */
  private record Narrowed(ElementType stored, Precision precision) implements Element {
    @Override
    public int bytes() {
      return stored.bytes();
    }

    @Override
    public double next(ByteBuffer buffer) {
      return stored.next(buffer);
    }

    @Override
    public long nextWhole(ByteBuffer buffer) {
      return stored.nextWhole(buffer);
    }
  }
}

package org.fbsbl.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fbsbl.linalg.Matrix;

/** NumPy's .npy format, versions 1 to 3. */
public final class Npy {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([a-zA-Z])(\\d{0,4})[^'\"]*['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");

  private Npy() {}

  /** Reads the header, and checks it against the file's length. */
  static StoredArray open(Path file, String name) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return describe(in, Files.size(file), name, file);
    }
  }

  /** The array that {@code file} will hold, from a stream of the same {@code bytes}. */
  static RawArray describe(InputStream in, long bytes, String name, Path file) throws IOException {
    ByteBuffer start =
        ByteBuffer.wrap(in.readNBytes(MAX_HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    if (start.limit() < 12
        || !Arrays.equals(start.array(), 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new FormatException("it is not a .npy file: it does not start with NumPy's signature");
    }
    int from = start.get(6) == 1 ? 10 : 12;
    int length = from == 10 ? Short.toUnsignedInt(start.getShort(8)) : start.getInt(8);
    if (length < 0 || length > start.limit() - from) {
      throw new FormatException("its header is cut short, or too long");
    }
    RawArray array =
        parse(
            new String(start.array(), from, length, StandardCharsets.ISO_8859_1),
            name,
            file,
            from + length);
    array.requireWithin(bytes);
    return array;
  }

  /** Writes a matrix in double precision. */
  public static void write(OutputStream out, Matrix matrix) throws IOException {
    out.write(header(matrix.isComplex() ? "<c16" : "<f8", matrix.rows(), matrix.columns()));
    ByteBuffer row = ByteBuffer.allocate(16 * matrix.columns()).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < matrix.rows(); i++, row.clear()) {
      for (int j = 0; j < matrix.columns(); j++) {
        row.putDouble(matrix.re(i, j));
        if (matrix.isComplex()) {
          row.putDouble(matrix.im(i, j));
        }
      }
      out.write(row.array(), 0, row.position());
    }
  }

  /** The bytes before the row-major data of an array with NumPy's type code. */
  public static byte[] header(String type, long... shape) {
    String sizes =
        Arrays.stream(shape).mapToObj(size -> size + ",").collect(Collectors.joining(" "));
    String text = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + sizes + "), }";
    byte[] padded =
        (text + " ".repeat(63 - (10 + text.length()) % 64) + "\n")
            .getBytes(StandardCharsets.US_ASCII);
    ByteBuffer header = ByteBuffer.allocate(10 + padded.length).order(ByteOrder.LITTLE_ENDIAN);
    return header
        .put(MAGIC)
        .put((byte) 1)
        .put((byte) 0)
        .putShort((short) padded.length)
        .put(padded)
        .array();
  }

  private static RawArray parse(String header, String name, Path file, long offset)
      throws FormatException {
    Matcher type = TYPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !order.find() || !shape.find()) {
      throw new FormatException(
          "its header is damaged, or describes records; save a plain numeric array");
    }
    char kind = type.group(2).charAt(0);
    if (kind == 'O') {
      throw new FormatException(
          "it holds pickled objects, which are never loaded; save a plain numeric array");
    }
    int bytes = type.group(3).isEmpty() ? 0 : Integer.parseInt(type.group(3));
    ElementType element =
        (kind == 'c' ? ElementType.of('f', bytes / 2) : ElementType.of(kind, bytes))
            .orElseThrow(
                () ->
                    new FormatException(
                        "its element type " + kind + bytes + " is not a number that can be read"));
    ByteOrder byteOrder =
        type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new RawArray(
        name,
        sizes(shape.group(1)),
        kind == 'c',
        order.group(1).equals("True"),
        element,
        byteOrder,
        file,
        offset);
  }

  private static int[] sizes(String list) throws FormatException {
    try {
      int[] sizes =
          Pattern.compile("\\d+")
              .matcher(list)
              .results()
              .mapToInt(size -> Integer.parseInt(size.group()))
              .toArray();
      return sizes.length == 0 ? new int[] {1} : sizes;
    } catch (NumberFormatException e) {
      throw new FormatException(
          "its header claims the shape (" + list + "), which is past the limits", e);
    }
  }
}

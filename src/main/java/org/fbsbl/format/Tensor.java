package org.fbsbl.format;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * An array of any rank in memory.
 *
 * @param columnMajor whether the first index runs fastest, as in MATLAB
 * @param whole the exact entries, where they are 64-bit integers
 */
public record Tensor(
    int[] shape,
    boolean columnMajor,
    double[] re,
    double @Nullable [] im,
    long @Nullable [] whole) {
  private static final double MAX_VALUES = 1 << 27;

  public Tensor(int[] shape, boolean columnMajor, double[] re, double @Nullable [] im) {
    this(shape, columnMajor, re, im, null);
  }

  /** Zeros, in the shape of {@code count} steps along one axis of an array. */
  static Tensor slice(StoredArray array, boolean columnMajor, int axis, int count)
      throws FormatException {
    int[] shape = array.shape().clone();
    shape[axis] = count;
    double size = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (size > MAX_VALUES || size == 0) {
      throw new FormatException(array.describe() + " is empty, or past the limits");
    }
    return new Tensor(
        shape,
        columnMajor,
        new double[(int) size],
        array.isComplex() ? new double[(int) size] : null,
        array.precision() == Precision.DOUBLE ? null : new long[(int) size]);
  }

  /** Sets an entry from the next bytes, complex parts interleaved. */
  void decode(int at, Element element, ByteBuffer bytes) {
    if (whole != null) {
      whole[at] = element.nextWhole(bytes);
      re[at] = element.precision().round(whole[at]);
    } else {
      re[at] = element.next(bytes);
    }
    if (im != null) {
      im[at] = element.next(bytes);
    }
  }

  /** How far apart neighbours along an axis lie. */
  int stride(int axis) {
    int stride = 1;
    for (int i = 0; i < shape.length; i++) {
      stride *= (columnMajor ? i < axis : i > axis) ? shape[i] : 1;
    }
    return stride;
  }

  /** The matrix at one index of {@code frameAxis}. An axis of −1 is absent. */
  public Matrix matrix(int frameAxis, int frame, int rowAxis, int columnAxis) {
    int origin = frame * step(frameAxis);
    int down = step(rowAxis);
    int across = step(columnAxis);
    Matrix matrix = Matrix.zeros(length(rowAxis), length(columnAxis), im != null);
    for (int j = 0; j < matrix.columns(); j++) {
      for (int i = 0; i < matrix.rows(); i++) {
        int at = origin + i * down + j * across;
        matrix.set(i, j, re[at], im == null ? 0 : im[at]);
      }
    }
    return matrix;
  }

  /** The entries of {@link #matrix} as whole numbers, row by row. */
  public long[] wholeMatrix(int frameAxis, int frame, int rowAxis, int columnAxis) {
    long[] all = Objects.requireNonNull(whole);
    int origin = frame * step(frameAxis);
    int down = step(rowAxis);
    int across = step(columnAxis);
    int columns = length(columnAxis);
    long[] entries = new long[length(rowAxis) * columns];
    Arrays.setAll(entries, k -> all[origin + k / columns * down + k % columns * across]);
    return entries;
  }

  private int step(int axis) {
    return axis < 0 ? 0 : stride(axis);
  }

  private int length(int axis) {
    return axis < 0 ? 1 : shape[axis];
  }
}

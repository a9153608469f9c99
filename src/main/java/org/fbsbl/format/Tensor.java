package org.fbsbl.format;

import java.util.Arrays;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * An array of any rank in memory.
 *
 * @param columnMajor whether the first index runs fastest, as in MATLAB
 */
public record Tensor(int[] shape, boolean columnMajor, double[] re, double @Nullable [] im) {
  private static final double MAX_VALUES = 1 << 27;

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
        array.isComplex() ? new double[(int) size] : null);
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
    int origin = frameAxis < 0 ? 0 : frame * stride(frameAxis);
    int down = rowAxis < 0 ? 0 : stride(rowAxis);
    int across = columnAxis < 0 ? 0 : stride(columnAxis);
    Matrix matrix =
        Matrix.zeros(
            rowAxis < 0 ? 1 : shape[rowAxis], columnAxis < 0 ? 1 : shape[columnAxis], im != null);
    for (int j = 0; j < matrix.columns(); j++) {
      for (int i = 0; i < matrix.rows(); i++) {
        int at = origin + i * down + j * across;
        matrix.set(i, j, re[at], im == null ? 0 : im[at]);
      }
    }
    return matrix;
  }
}

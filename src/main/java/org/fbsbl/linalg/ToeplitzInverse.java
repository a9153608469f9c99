package org.fbsbl.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The inverse of a Hermitian positive definite Toeplitz matrix T, in O(L²). Durbin's recursion
 * gives the predictor a with T a = ε e₀, and by Gohberg and Semencul
 *
 * <pre>
 *   T⁻¹ = (A Aᴴ − B Bᴴ) / ε
 * </pre>
 *
 * for the lower triangular Toeplitz A and B with the first columns a and (0, ā[L − 1], …, ā[1]).
 */
public final class ToeplitzInverse {

  private final Matrix predictor;
  private final double error;
  private final double logDeterminant;
  private final Fft fft;
  private final Matrix forward;
  private final Matrix backward;

  /** From T's first column. No eigenvalue of T is below floor. */
  public ToeplitzInverse(Matrix column, double floor) {
    int size = column.rows;
    predictor = Matrix.zeros(size, 1, true);
    predictor.re[0] = 1;
    double left = column.re[0];
    LogProduct determinant = new LogProduct();
    determinant.times(left);
    for (int order = 1; order < size; order++) {
      left = Math.max(floor, left * (1 - raise(column, order, left)));
      determinant.times(left);
    }
    error = left;
    logDeterminant = determinant.log();
    fft = Fft.holding(2 * size);
    Matrix reversed = Matrix.zeros(size, 1, true);
    for (int i = 1; i < size; i++) {
      reversed.set(i, 0, predictor.re[size - i], -predictor.im[size - i]);
    }
    forward = fft.kernel(predictor);
    backward = fft.kernel(reversed);
  }

  public double logDeterminant() {
    return logDeterminant;
  }

  /** T⁻¹ Y. */
  public Matrix times(Matrix y) {
    Matrix solved = gramTimes(forward, y).minus(gramTimes(backward, y));
    solved.scale(1 / error);
    return solved;
  }

  /** eᴴ T⁻¹ e for each column e of a chirp, as Re[conj(eᴴ a) Σ (L − 2i) ēᵢ aᵢ] / ε. */
  public double[] quadraticForms(ChirpZ columns) {
    int size = predictor.rows;
    Matrix plain = columns.adjointTimes(predictor);
    Matrix ramped =
        columns.adjointTimes(
            predictor.withRowsScaled(
                IntStream.range(0, size).mapToDouble(i -> (size - 2.0 * i) / error).toArray()));
    double[] forms = new double[plain.rows];
    Arrays.setAll(forms, m -> plain.re[m] * ramped.re[m] + plain.im[m] * ramped.im[m]);
    return forms;
  }

  /** Raises the predictor to an order, and returns the square of the reflection coefficient. */
  private double raise(Matrix column, int order, double left) {
    double[] re = predictor.re;
    double[] im = predictor.im;
    double kRe = 0;
    double kIm = 0;
    for (int i = 0; i < order; i++) {
      kRe -= column.re[order - i] * re[i] - column.im[order - i] * im[i];
      kIm -= column.re[order - i] * im[i] + column.im[order - i] * re[i];
    }
    kRe /= left;
    kIm /= left;
    for (int low = 0, high = order; low <= high; low++, high--) {
      double lowRe = re[low];
      double lowIm = im[low];
      double highRe = re[high];
      double highIm = im[high];
      re[low] = lowRe + kRe * highRe + kIm * highIm;
      im[low] = lowIm + kIm * highRe - kRe * highIm;
      re[high] = highRe + kRe * lowRe + kIm * lowIm;
      im[high] = highIm + kIm * lowRe - kRe * lowIm;
    }
    return kRe * kRe + kIm * kIm;
  }

  /** A Aᴴ Y, from the kernel of A's first column. */
  private Matrix gramTimes(Matrix triangle, Matrix y) {
    Matrix product = Matrix.zeros(y.rows, y.columns, true);
    Signal work = new Signal(fft.size());
    for (int j = 0; j < y.columns; j++) {
      fft.convolve(fft.convolve(work.load(y, j), triangle, -1).cutTo(y.rows), triangle, 1)
          .store(product, j);
    }
    return product;
  }
}

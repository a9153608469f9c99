package org.fbsbl.linalg;

import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/**
 * Transforms of one length, on arrays with real and imaginary parts interleaved. Safe to share
 * between threads.
 */
public final class Fft {
  static {
    // Spark has the cores. Long transforms would start threads of their own.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private final int size;
  private final DoubleFFT_1D transform;

  public Fft(int size) {
    this.size = size;
    transform = new DoubleFFT_1D(size);
  }

  /** Of the least power of two that holds so many values. */
  static Fft holding(int values) {
    return new Fft(Integer.highestOneBit(2 * Math.max(2, values) - 1));
  }

  int size() {
    return size;
  }

  /** In place. */
  public double[] forward(double[] values) {
    transform.complexForward(values);
    return values;
  }

  /** In place, and divided by the length. */
  double[] inverse(double[] values) {
    transform.complexInverse(values, true);
    return values;
  }

  /** Of one column, padded with zeros. */
  double[] of(Matrix a, int column) {
    double[] values = new double[2 * size];
    for (int i = 0; i < a.rows; i++) {
      values[2 * i] = a.re[i + column * a.stride];
      values[2 * i + 1] = a.complex ? a.im[i + column * a.stride] : 0;
    }
    return forward(values);
  }

  /** The entrywise product, as a new array. A sign of −1 conjugates a. */
  static double[] product(double[] a, int sign, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i += 2) {
      product[i] = a[i] * b[i] - sign * a[i + 1] * b[i + 1];
      product[i + 1] = a[i] * b[i + 1] + sign * a[i + 1] * b[i];
    }
    return product;
  }
}

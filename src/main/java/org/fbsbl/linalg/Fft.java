package org.fbsbl.linalg;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Transforms of one length, without scaling. Safe to share between threads. */
public final class Fft {
  private static final Map<Integer, Fft> POWERS_OF_TWO = new ConcurrentHashMap<>();

  static {
    // Spark has the cores. Long transforms would start threads of their own.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private final int size;
  private final DoubleFFT_1D library;
  private final @Nullable Stockham vectorized;

  public Fft(int size) {
    this.size = size;
    library = new DoubleFFT_1D(size);
    vectorized =
        Kernels.VECTORIZED && size >= Stockham.SMALLEST && Integer.bitCount(size) == 1
            ? new Stockham(size)
            : null;
  }

  /** Of the least power of two that holds so many values. */
  static Fft holding(int values) {
    return POWERS_OF_TWO.computeIfAbsent(
        Integer.highestOneBit(2 * Math.max(2, values) - 1), Fft::new);
  }

  int size() {
    return size;
  }

  /** In place, with real and imaginary parts interleaved. */
  public void forward(double[] values) {
    library.complexForward(values);
  }

  Signal forward(Signal signal) {
    if (vectorized != null) {
      vectorized.forward(signal);
      return signal;
    }
    double[] values = new double[2 * size];
    for (int i = 0; i < signal.length; i++) {
      values[2 * i] = signal.re[i];
      values[2 * i + 1] = signal.im[i];
    }
    forward(values);
    for (int i = 0; i < size; i++) {
      signal.nextRe[i] = values[2 * i];
      signal.nextIm[i] = values[2 * i + 1];
    }
    signal.advance();
    return signal;
  }

  /**
   * A signal's circular convolution with a {@link #kernel}, or for a sign of −1 its correlation.
   */
  Signal convolve(Signal signal, Matrix kernel, double sign) {
    return forward(forward(signal).multiply(kernel, sign).swapParts()).swapParts();
  }

  /** The transform of a column that is padded with zeros, over the length. */
  Matrix kernel(Matrix column) {
    Matrix kernel = Matrix.zeros(size, 1, true);
    forward(new Signal(size).load(column, 0)).store(kernel, 0);
    kernel.scale(1.0 / size);
    return kernel;
  }
}

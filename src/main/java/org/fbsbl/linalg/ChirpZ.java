package org.fbsbl.linalg;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Products with E[n, m] = exp(j n (α + β m)), by Bluestein's convolution: nm = (n² + m² − (n − m)²)
 * / 2.
 */
public final class ChirpZ {
  private final Fft fft;
  private final double[] down;
  private final double[] across;

  /** The transform of exp(−jβ k² / 2), for k from 1 − columns to rows − 1. */
  private final double[] kernel;

  public ChirpZ(int rows, int columns, double alpha, double beta) {
    fft = Fft.holding(rows + columns - 1);
    down = phasors(rows, n -> alpha * n + beta * n * n / 2);
    across = phasors(columns, m -> beta * m * m / 2);
    kernel =
        fft.forward(
            phasors(fft.size(), k -> -beta * Math.pow(k < rows ? k : k - fft.size(), 2) / 2));
  }

  /** E X. */
  public Matrix times(Matrix x) {
    return apply(x, across, 1, down);
  }

  /** Eᴴ Y. */
  public Matrix adjointTimes(Matrix y) {
    return apply(y, down, -1, across);
  }

  private Matrix apply(Matrix in, double[] before, int sign, double[] after) {
    Matrix out = Matrix.zeros(after.length / 2, in.columns, true);
    for (int j = 0; j < in.columns; j++) {
      double[] work = new double[kernel.length];
      for (int i = 0; i < in.rows; i++) {
        double re = in.re[i + j * in.stride];
        double im = in.complex ? in.im[i + j * in.stride] : 0;
        work[2 * i] = before[2 * i] * re - sign * before[2 * i + 1] * im;
        work[2 * i + 1] = before[2 * i] * im + sign * before[2 * i + 1] * re;
      }
      work = fft.inverse(Fft.product(kernel, sign, fft.forward(work)));
      for (int i = 0; i < out.rows; i++) {
        out.re[i + j * out.stride] =
            after[2 * i] * work[2 * i] - sign * after[2 * i + 1] * work[2 * i + 1];
        out.im[i + j * out.stride] =
            after[2 * i] * work[2 * i + 1] + sign * after[2 * i + 1] * work[2 * i];
      }
    }
    return out;
  }

  private static double[] phasors(int count, IntToDoubleFunction phase) {
    double[] values = new double[2 * count];
    Arrays.setAll(
        values,
        i ->
            i % 2 == 0
                ? Math.cos(phase.applyAsDouble(i / 2))
                : Math.sin(phase.applyAsDouble(i / 2)));
    return values;
  }
}

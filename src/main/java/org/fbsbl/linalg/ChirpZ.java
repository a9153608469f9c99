package org.fbsbl.linalg;

import java.util.function.IntToDoubleFunction;

/**
 * Products with E[n, m] = exp(j n (α + β m)), by Bluestein's convolution: nm = (n² + m² − (n − m)²)
 * / 2.
 */
public final class ChirpZ {
  private final Fft fft;
  private final Matrix down;
  private final Matrix across;

  /** The transform of exp(−jβ k² / 2), for k from 1 − columns to rows − 1. */
  private final Matrix kernel;

  public ChirpZ(int rows, int columns, double alpha, double beta) {
    fft = Fft.holding(rows + columns - 1);
    down = phasors(rows, n -> alpha * n + beta * n * n / 2);
    across = phasors(columns, m -> beta * m * m / 2);
    kernel =
        fft.kernel(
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

  private Matrix apply(Matrix in, Matrix before, int sign, Matrix after) {
    Matrix out = Matrix.zeros(after.rows, in.columns, true);
    Signal work = new Signal(fft.size());
    for (int j = 0; j < in.columns; j++) {
      fft.convolve(work.load(in, j).multiply(before, sign), kernel, sign)
          .multiply(after, sign)
          .store(out, j);
    }
    return out;
  }

  private static Matrix phasors(int count, IntToDoubleFunction phase) {
    Matrix values = Matrix.zeros(count, 1, true);
    for (int i = 0; i < count; i++) {
      values.set(i, 0, Math.cos(phase.applyAsDouble(i)), Math.sin(phase.applyAsDouble(i)));
    }
    return values;
  }
}

package org.fbsbl.model;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.fbsbl.linalg.Matrix;

/** Columns of the form gₙ exp(j φₙ). */
final class Phasors {
  private Phasors() {}

  static Matrix unitGains(int rows) {
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return Matrix.vector(ones);
  }

  static Matrix of(Matrix gains, IntToDoubleFunction phase) {
    Matrix column = Matrix.zeros(gains.rows(), 1, true);
    for (int n = 0; n < gains.rows(); n++) {
      double angle = phase.applyAsDouble(n);
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      column.set(
          n,
          0,
          gains.re(n, 0) * cos - gains.im(n, 0) * sin,
          gains.re(n, 0) * sin + gains.im(n, 0) * cos);
    }
    return column;
  }
}

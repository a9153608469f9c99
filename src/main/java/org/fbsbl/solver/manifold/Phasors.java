package org.fbsbl.solver.manifold;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;

/** Columns of the form gₙ exp(j φₙ). */
public final class Phasors {
  private Phasors() {}

  public static Matrix unitGains(int rows) {
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return Matrix.vector(ones);
  }

  public static Matrix of(Matrix gains, IntToDoubleFunction phase) {
    Matrix column = Matrix.zeros(gains.rows(), 1, true);
    for (int n = 0; n < gains.rows(); n++) {
      double angle = phase.applyAsDouble(n);
      set(column, gains, n, Math.cos(angle), Math.sin(angle));
    }
    return column;
  }

  /** j (φ′ − mean φ′) times a column whose phases change at these rates. */
  public static Matrix slope(Matrix column, double[] rates) {
    return Gains.applied(turning(rates), column);
  }

  /** j (φ′ − mean φ′). */
  static Matrix turning(double[] rates) {
    double mean = StatUtils.sum(rates) / rates.length;
    Matrix turning = Matrix.zeros(rates.length, 1, true);
    for (int n = 0; n < rates.length; n++) {
      turning.set(n, 0, 0, rates[n] - mean);
    }
    return turning;
  }

  private static void set(Matrix column, Matrix gains, int n, double cos, double sin) {
    column.set(
        n,
        0,
        gains.re(n, 0) * cos - gains.im(n, 0) * sin,
        gains.re(n, 0) * sin + gains.im(n, 0) * cos);
  }
}

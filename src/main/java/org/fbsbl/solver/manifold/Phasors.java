package org.fbsbl.solver.manifold;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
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

  /** diag(gains) A. */
  public static Matrix applied(Matrix gains, Matrix a) {
    Matrix scaled = Matrix.zeros(a.rows(), a.columns(), true);
    for (int n = 0; n < a.rows(); n++) {
      scaled.setBlock(n, 0, gains.rowRange(n, 1).times(a.rowRange(n, 1)));
    }
    return scaled;
  }

  /** For φₙ = first + n step, by a recurrence whose error grows by about one ulp for each entry. */
  static Matrix even(Matrix gains, double first, double step) {
    Matrix column = Matrix.zeros(gains.rows(), 1, true);
    double stepCos = Math.cos(step);
    double stepSin = Math.sin(step);
    double cos = Math.cos(first);
    double sin = Math.sin(first);
    for (int n = 0; n < gains.rows(); n++) {
      set(column, gains, n, cos, sin);
      double next = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = next;
    }
    return column;
  }

  /** j (φ′ − mean φ′) times a column whose phases change at these rates. */
  public static Matrix slope(Matrix column, double[] rates) {
    double mean = 0;
    for (double rate : rates) {
      mean += rate;
    }
    mean /= rates.length;
    Matrix slope = Matrix.zeros(rates.length, 1, true);
    for (int n = 0; n < rates.length; n++) {
      slope.set(n, 0, (mean - rates[n]) * column.im(n, 0), (rates[n] - mean) * column.re(n, 0));
    }
    return slope;
  }

  private static void set(Matrix column, Matrix gains, int n, double cos, double sin) {
    column.set(
        n,
        0,
        gains.re(n, 0) * cos - gains.im(n, 0) * sin,
        gains.re(n, 0) * sin + gains.im(n, 0) * cos);
  }
}

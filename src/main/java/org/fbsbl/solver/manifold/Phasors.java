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
    double[] phases = new double[gains.rows()];
    Arrays.setAll(phases, phase);
    return Gains.applied(gains, Gains.phasors(phases));
  }

  /** j (φ′ − mean φ′) times a column whose phases change at these rates. */
  public static Matrix slope(Matrix column, double[] rates) {
    return Gains.applied(turning(rates), column);
  }

  /** j (φ′ − mean φ′). */
  static Matrix turning(double[] rates) {
    double mean = StatUtils.sum(rates) / rates.length;
    return Gains.imaginary(Matrix.vector(Arrays.stream(rates).map(rate -> rate - mean).toArray()));
  }
}

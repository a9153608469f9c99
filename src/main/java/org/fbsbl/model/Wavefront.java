package org.fbsbl.model;

import java.util.Arrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Manifold;

/** Entry n is gₙ exp(j kₙ t): a line array over t = sin θ, or subcarriers over a delay t. */
final class Wavefront implements Manifold {
  private static final long serialVersionUID = 1;

  private final double[] rates;
  private final Matrix gains;
  private final double resolution;

  Wavefront(double[] rates, Matrix gains) {
    this.rates = rates;
    this.gains = gains;
    double span = Arrays.stream(rates).max().orElse(0) - Arrays.stream(rates).min().orElse(0);
    resolution = 2 * Math.PI / span * (rates.length - 1) / rates.length;
  }

  @Override
  public int rows() {
    return rates.length;
  }

  @Override
  public Matrix response(double position) {
    return Phasors.of(gains, n -> rates[n] * position);
  }

  @Override
  public double[] phaseRates(double position) {
    return rates;
  }

  @Override
  public double resolution() {
    return resolution;
  }
}

package org.fbsbl.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Manifold;

/** Entry n is gₙ exp(j kₙ t): a line array over t = sin θ, or subcarriers over a delay t. */
final class Wavefront implements Manifold {
  private static final long serialVersionUID = 1;

  private final double[] rates;
  private final Matrix gains;
  private final double resolution;

  /** The step between the rates, or NaN if they are uneven. */
  private final double spacing;

  Wavefront(double[] rates, Matrix gains) {
    this.rates = rates;
    this.gains = gains;
    double step = (rates[rates.length - 1] - rates[0]) / (rates.length - 1);
    spacing =
        IntStream.range(0, rates.length)
                .allMatch(
                    n ->
                        Math.abs(rates[0] + n * step - rates[n])
                            <= 8 * Math.ulp(Math.abs(rates[0]) + Math.abs(n * step)))
            ? step
            : Double.NaN;
    double span = Arrays.stream(rates).max().orElse(0) - Arrays.stream(rates).min().orElse(0);
    resolution = 2 * Math.PI / span * (rates.length - 1) / rates.length;
  }

  @Override
  public int rows() {
    return rates.length;
  }

  @Override
  public Matrix response(double position) {
    return Double.isNaN(spacing)
        ? Phasors.of(gains, n -> rates[n] * position)
        : Phasors.even(gains, rates[0] * position, spacing * position);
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

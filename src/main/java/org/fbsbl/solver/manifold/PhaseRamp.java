package org.fbsbl.solver.manifold;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.ChirpZ;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;

/** Entry n is gₙ exp(j kₙ t): a line array over t = sin θ, or subcarriers over a delay t. */
public final class PhaseRamp implements Manifold {
  private static final long serialVersionUID = 1;

  /**
   * A comb may have so many teeth for each row, and its pitch may divide the closest two rows so
   * often.
   */
  private static final int SPARSEST = 16;

  private static final int FINEST = 4;

  private final double[] rates;
  private final Matrix gains;
  private final double resolution;

  /** The step between the rates, or NaN if they are uneven. */
  private final double spacing;

  public PhaseRamp(double[] rates, Matrix gains) {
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
  public Matrix response(double... position) {
    double t = position[0];
    return Double.isNaN(spacing)
        ? Phasors.of(gains, n -> rates[n] * t)
        : Phasors.even(gains, rates[0] * t, spacing * t);
  }

  @Override
  public Matrix jacobian(double[] position, Matrix response) {
    return Phasors.slope(response, rates);
  }

  @Override
  public double[] resolution() {
    return new double[] {resolution};
  }

  /** Over a whole period of evenly spaced rates, gaps allowed, the columns are those of a DFT. */
  @Override
  public Operator over(Grid grid) {
    double width = grid.domain().widths()[0];
    double[] turns =
        Arrays.stream(rates).map(rate -> (rate - rates[0]) * width / (2 * Math.PI)).toArray();
    if (Arrays.stream(turns).anyMatch(turn -> Math.abs(turn - Math.rint(turn)) >= 1e-6)) {
      return Manifold.super.over(grid);
    }
    return new FourierOperator(
        this,
        grid,
        Arrays.stream(turns)
            .mapToInt(turn -> Math.floorMod(Math.round(turn), grid.points()))
            .toArray(),
        1);
  }

  @Override
  public Optional<Comb> comb(Grid grid) {
    double[] sorted = Arrays.stream(rates).sorted().toArray();
    double span = sorted[sorted.length - 1] - sorted[0];
    double closest =
        IntStream.range(1, sorted.length)
            .mapToDouble(n -> sorted[n] - sorted[n - 1])
            .min()
            .orElse(0);
    if (!(grid instanceof LineGrid line) || gains.minus(Phasors.unitGains(rows())).norm() > 0) {
      return Optional.empty();
    }
    for (int parts = 1; parts <= FINEST && parts * span < SPARSEST * closest * rows(); parts++) {
      double pitch = span / Math.rint(parts * span / closest);
      if (Arrays.stream(rates)
          .allMatch(rate -> Math.abs(Math.IEEEremainder(rate - sorted[0], pitch)) < 1e-7 * pitch)) {
        int length = (int) Math.round(span / pitch) + 1;
        return Optional.of(
            new Comb(
                Arrays.stream(rates)
                    .mapToInt(rate -> (int) Math.round((rate - sorted[0]) / pitch))
                    .toArray(),
                length,
                new ChirpZ(length, line.points(), pitch * line.coordinate(0), pitch * line.step()),
                Phasors.of(
                    Phasors.unitGains(line.points()), m -> -sorted[0] * line.coordinate(m))));
      }
    }
    return Optional.empty();
  }
}

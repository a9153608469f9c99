package org.fbsbl.solver.manifold;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.ChirpZ;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;
import org.jspecify.annotations.Nullable;

/** Entry n is gₙ exp(j kₙ t): a line array over t = sin θ, or subcarriers over a delay t. */
public final class PhaseRamp implements Manifold {
  private static final long serialVersionUID = 1;

  private final double[] rates;
  private final Matrix gains;
  private final double resolution;

  private final Matrix turning;
  private final boolean unitGains;

  /** Null unless the rates lie exactly on one. */
  private final @Nullable Lattice lattice;

  public PhaseRamp(double[] rates, Matrix gains) {
    this.rates = rates;
    this.gains = gains;
    turning = Phasors.turning(rates);
    unitGains = gains.minus(Phasors.unitGains(rates.length)).norm() == 0;
    lattice = Lattice.of(rates).filter(even -> even.reproduces(rates)).orElse(null);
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
    if (lattice == null) {
      return Phasors.of(gains, n -> rates[n] * t);
    }
    return unitGains ? lattice.phasors(t) : Gains.applied(gains, lattice.phasors(t));
  }

  @Override
  public Matrix jacobian(double[] position, Matrix response) {
    return Gains.applied(turning, response);
  }

  @Override
  public double[] resolution() {
    return new double[] {resolution};
  }

  /** From each rate to the next, if all steps are alike and all gains 1; and else 0. */
  public double evenStep() {
    return unitGains && lattice != null ? lattice.direction() * lattice.pitch() : 0;
  }

  /** Whether the rates are evenly spaced, without a gap. */
  public boolean isUniform() {
    return lattice != null && lattice.length() <= rates.length;
  }

  /** Over a whole period of evenly spaced rates, gaps allowed, the columns are those of a DFT. */
  @Override
  public Operator over(Grid grid) {
    double width = grid.domain().widths()[0];
    double lowest = StatUtils.min(rates);
    double[] turns =
        Arrays.stream(rates).map(rate -> (rate - lowest) * width / (2 * Math.PI)).toArray();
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
  public Optional<PartialFourier> comb(Grid grid) {
    if (!(grid instanceof LineGrid line) || !unitGains) {
      return Optional.empty();
    }
    return Lattice.of(rates)
        .map(
            even ->
                new PartialFourier(
                    even.teeth(),
                    even.length(),
                    new ChirpZ(
                        even.length(),
                        line.points(),
                        even.pitch() * line.coordinate(0),
                        even.pitch() * line.step()),
                    Phasors.of(
                        Phasors.unitGains(line.points()),
                        m -> -even.lowest() * line.coordinate(m))));
  }
}

package org.fbsbl.solver;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/**
 * The manifold that a dictionary samples, so that a block can leave the grid. A block's position is
 * that of its first tap; the others follow at the grid's step.
 */
record Continuum(Manifold manifold, Grid grid, int taps) implements Serializable {
  /** Longer transforms start threads of their own. */
  private static final int MAX_FFT = 4096;

  /** The grid of the blocks' positions. */
  Grid blockGrid() {
    return grid.withPoints(grid.points() / taps);
  }

  Matrix columns(double position) {
    if (taps == 1) {
      return manifold.response(position);
    }
    return manifold.responses(
        IntStream.range(0, taps).mapToDouble(tap -> position + tap * grid.step()).toArray());
  }

  /** The position, wrapped, or clamped so that every tap is in the range. */
  double confine(double position) {
    return grid.confine(
        grid.periodic() ? position : Math.min(position, grid.upper() - (taps - 1) * grid.step()));
  }

  /** j (φ′ − mean φ′) times the columns. The mean only turns the weights' phase, which is free. */
  Matrix derivative(double position, Matrix columns) {
    double[] rates = manifold.phaseRates(position);
    double mean = mean(rates);
    Matrix derivative = Matrix.zeros(columns.rows(), columns.columns(), true);
    for (int j = 0; j < columns.columns(); j++) {
      for (int n = 0; n < rates.length; n++) {
        derivative.set(
            n, j, (mean - rates[n]) * columns.im(n, j), (rates[n] - mean) * columns.re(n, j));
      }
    }
    return derivative;
  }

  /**
   * The FFT bin of each row, if the grid's columns are those of a DFT up to a phase for each: a
   * uniform array or evenly spaced subcarriers, gaps allowed, over a whole period.
   */
  Optional<int[]> bins() {
    double[] rates = manifold.phaseRates(grid.lower());
    if (taps > 1
        || grid.points() > MAX_FFT
        || !Arrays.equals(rates, manifold.phaseRates(grid.position(1)))) {
      return Optional.empty();
    }
    double[] turns =
        Arrays.stream(rates)
            .map(rate -> (rate - rates[0]) * grid.width() / (2 * Math.PI))
            .toArray();
    return Arrays.stream(turns).allMatch(turn -> Math.abs(turn - Math.rint(turn)) < 1e-6)
        ? Optional.of(
            Arrays.stream(turns)
                .mapToInt(turn -> Math.floorMod(Math.round(turn), grid.points()))
                .toArray())
        : Optional.empty();
  }

  /** The length of the curve that a unit column traces over the range, its phase aside. */
  double length() {
    Grid samples = grid.withPoints(32);
    double length = 0;
    for (int i = 0; i < samples.points(); i++) {
      Matrix column = manifold.response(samples.position(i));
      Matrix tangent = derivative(samples.position(i), column);
      double energy = column.energy();
      double speed =
          tangent.energy() / energy - column.adjointTimes(tangent).energy() / energy / energy;
      length += samples.step() * Math.sqrt(Math.max(0, speed));
    }
    return length;
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }
}

package org.fbsbl.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Component;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Grid;

/**
 * The kept columns of a sampled manifold, strongest first.
 *
 * @param deviations each position's standard deviation
 * @param amplitudes one row for each tap
 */
public record Taps(
    Sampling sampling,
    double[] positions,
    double[] deviations,
    double[] powersDb,
    Matrix amplitudes) {
  private record Tap(double position, double deviation, double powerDb, Matrix amplitudes) {}

  static Taps of(Sampling sampling, Estimate estimate) {
    Grid grid = sampling.grid();
    List<Tap> taps = new ArrayList<>();
    for (Component component : estimate.components()) {
      // On the grid, the error is taken as uniform over one step.
      Component.Location location =
          component
              .location()
              .orElseGet(
                  () ->
                      new Component.Location(
                          grid.position(component.block() * sampling.taps()),
                          grid.step() / Math.sqrt(12)));
      for (int i = 0; i < sampling.taps(); i++) {
        Matrix amplitudes = component.weights().rowRange(i, 1);
        double powerDb = 20 * Math.log10(amplitudes.norm() / Math.sqrt(amplitudes.columns()));
        double unwrapped = location.position() + i * grid.step();
        double position = grid.confine(unwrapped);
        if (i > 0 && position != unwrapped) {
          // A period on, the column is the same but for a phase, which the amplitudes take up.
          Matrix column = sampling.manifold().response(position);
          amplitudes =
              column
                  .adjointTimes(sampling.manifold().response(unwrapped))
                  .scaled(1 / column.energy())
                  .times(amplitudes);
        }
        taps.add(new Tap(position, location.deviation(), powerDb, amplitudes));
      }
    }
    taps.sort(Comparator.comparingDouble(Tap::powerDb).reversed());
    Matrix amplitudes = Matrix.zeros(taps.size(), estimate.snapshots(), true);
    for (int i = 0; i < taps.size(); i++) {
      amplitudes.setBlock(i, 0, taps.get(i).amplitudes());
    }
    return new Taps(
        sampling,
        each(taps, Tap::position),
        each(taps, Tap::deviation),
        each(taps, Tap::powerDb),
        amplitudes);
  }

  /** The blocks of the grid that hold a tap. */
  int[] support() {
    return Arrays.stream(positions)
        .mapToInt(position -> sampling.grid().nearest(position) / sampling.taps())
        .distinct()
        .sorted()
        .toArray();
  }

  /** Each tap's amplitudes in the row of its nearest grid point. */
  Matrix onGrid() {
    Matrix weights = Matrix.zeros(sampling.grid().points(), amplitudes.columns(), true);
    for (int i = 0; i < positions.length; i++) {
      for (int j = 0; j < amplitudes.columns(); j++) {
        weights.add(
            sampling.grid().nearest(positions[i]), j, amplitudes.re(i, j), amplitudes.im(i, j));
      }
    }
    return weights;
  }

  private static double[] each(List<Tap> taps, ToDoubleFunction<Tap> field) {
    double[] values = new double[taps.size()];
    Arrays.setAll(values, i -> field.applyAsDouble(taps.get(i)));
    return values;
  }
}

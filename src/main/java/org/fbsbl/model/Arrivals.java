package org.fbsbl.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Component;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Location;
import org.jspecify.annotations.Nullable;

/**
 * The kept columns of a continuum, strongest first: sources, or paths.
 *
 * @param logEvidences null where the solver gives none
 * @param amplitudes one row for each
 */
public record Arrivals(
    Continuum continuum,
    List<Location> locations,
    double[] powersDb,
    double[] unbiasedPowersDb,
    double @Nullable [] logEvidences,
    Matrix amplitudes) {
  /** The data count as determining at least this share of a weight, which bounds the correction. */
  private static final double LEAST_SHARE = 0.05;

  private record Arrival(
      Location location,
      double powerDb,
      double unbiasedDb,
      OptionalDouble logEvidence,
      Matrix amplitudes) {}

  public static Arrivals of(Continuum continuum, Estimate estimate) {
    List<Arrival> all = new ArrayList<>();
    for (Component component : estimate.components()) {
      Location location =
          component.location().orElseGet(() -> ofGridBlock(continuum, component.block()));
      for (int tap = 0; tap < continuum.taps(); tap++) {
        all.add(arrival(continuum, location, tap, component));
      }
    }
    all.sort(Comparator.comparingDouble(Arrival::powerDb).reversed());
    Matrix amplitudes = Matrix.zeros(all.size(), estimate.snapshots(), true);
    for (int i = 0; i < all.size(); i++) {
      amplitudes.setBlock(i, 0, all.get(i).amplitudes());
    }
    return new Arrivals(
        continuum,
        all.stream().map(Arrival::location).toList(),
        all.stream().mapToDouble(Arrival::powerDb).toArray(),
        all.stream().mapToDouble(Arrival::unbiasedDb).toArray(),
        all.stream().allMatch(arrival -> arrival.logEvidence().isPresent())
            ? all.stream().flatMapToDouble(arrival -> arrival.logEvidence().stream()).toArray()
            : null,
        amplitudes);
  }

  /** The error is taken as uniform over one step. */
  private static Location ofGridBlock(Continuum continuum, int block) {
    Grid grid = continuum.grid();
    return new Location(
        grid.position(block * continuum.taps()),
        Arrays.stream(grid.steps()).map(step -> step / Math.sqrt(12)).toArray());
  }

  private static Arrival arrival(
      Continuum continuum, Location block, int tap, Component component) {
    Matrix weights =
        continuum.taps() == 1 ? component.weights() : component.weights().rowRange(tap, 1);
    double size = weights.norm() / Math.sqrt(weights.columns());
    double powerDb = 20 * Math.log10(size);
    // The prior shrinks a weight by f = 1 − γΣ. Without that, it holds noise of the variance Σ / f.
    double variance = component.meanVariance(tap);
    double share = Math.max(LEAST_SHARE, 1 - component.gamma() * variance);
    double gain = 1 / (share * share) - variance / share / (size * size);
    double unbiasedDb = powerDb + (gain > 1 ? 10 * Math.log10(gain) : 0);
    if (tap == 0) {
      return new Arrival(block, powerDb, unbiasedDb, component.logEvidence(), weights);
    }
    double[] unwrapped = continuum.tap(block.position(), tap);
    double[] position = continuum.domain().move(unwrapped, new double[unwrapped.length]);
    // A period on, the column is the same but for a phase, which the amplitudes take up.
    Matrix column = continuum.manifold().response(position);
    Matrix turn =
        column.adjointTimes(continuum.manifold().response(unwrapped)).scaled(1 / column.energy());
    return new Arrival(
        new Location(position, block.deviations()),
        powerDb,
        unbiasedDb,
        component.logEvidence(),
        turn.times(weights));
  }

  public List<double[]> positions() {
    return locations.stream().map(Location::position).toList();
  }

  /** One coordinate of each. */
  public double[] coordinates(int axis) {
    return each(location -> location.position()[axis]);
  }

  public double[] deviations(int axis) {
    return each(location -> location.deviations()[axis]);
  }

  public double[] each(ToDoubleFunction<Location> field) {
    return locations.stream().mapToDouble(field).toArray();
  }

  /** The blocks of the grid that hold one. */
  int[] support() {
    return positions().stream()
        .mapToInt(position -> continuum.grid().nearest(position) / continuum.taps())
        .distinct()
        .sorted()
        .toArray();
  }

  /** Each one's amplitudes in the row of its nearest grid point. */
  Matrix onGrid() {
    Matrix weights = Matrix.zeros(continuum.grid().points(), amplitudes.columns(), true);
    for (int i = 0; i < locations.size(); i++) {
      int point = continuum.grid().nearest(locations.get(i).position());
      for (int j = 0; j < amplitudes.columns(); j++) {
        weights.add(point, j, amplitudes.re(i, j), amplitudes.im(i, j));
      }
    }
    return weights;
  }
}

package org.fbsbl.model;

import java.io.Serializable;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Grid;
import org.fbsbl.solver.Manifold;

/**
 * A manifold over a range, and the grid that makes a dictionary of it.
 *
 * @param taps how many neighbouring grid points form a block
 */
public record Sampling(Manifold manifold, Grid grid, int taps, boolean refined)
    implements Serializable {
  private static final int POINTS_PER_LOBE = 4;
  private static final int SEARCH_POINTS_PER_LOBE = 2;
  private static final int FEWEST_SEARCH_POINTS = 32;

  /** What a job asks of the grid. */
  public record Request(OptionalInt points, boolean refined) {}

  /**
   * Unless points are asked for, the grid follows the manifold's resolution, down to {@code
   * fewest}. A grid that only starts a refinement can be coarser, but is never so coarse as to miss
   * a lobe.
   *
   * @param seen the manifold with every row that is measured or asked for; the range wraps only if
   *     all of them repeat
   */
  static Sampling of(
      Manifold manifold,
      Manifold seen,
      double lower,
      double upper,
      Request request,
      int fewest,
      int taps) {
    OptionalInt points = request.points();
    double lobes = Math.ceil((upper - lower) / manifold.resolution() - 1e-6);
    double wanted =
        request.refined()
            ? Math.max(points.orElse(FEWEST_SEARCH_POINTS), SEARCH_POINTS_PER_LOBE * lobes)
            : points.isPresent() ? points.getAsInt() : Math.max(fewest, POINTS_PER_LOBE * lobes);
    Limits.require("the number of grid points", wanted, Limits.GRID_POINTS);

    if (points.isPresent() && points.getAsInt() % taps != 0) {
      throw new IllegalArgumentException(
          points.getAsInt() + " grid points do not divide into clusters of " + taps);
    }
    boolean periodic =
        likeness(seen.response(lower), seen.response(upper)) > 1 - 1e-12
            && likeness(seen.response(lower), seen.response(0.618 * upper + 0.382 * lower))
                < 1 - 1e-9;
    if (periodic && request.refined() && points.isEmpty() && taps == 1) {
      double forFft = Integer.highestOneBit(2 * (int) wanted - 1);
      wanted = forFft * manifold.rows() <= Limits.DICTIONARY_VALUES ? forFft : wanted;
    }
    int count = taps * (int) Math.ceil(wanted / taps);
    Limits.require("the number of grid points", count, Limits.GRID_POINTS);
    Limits.requireDictionary(manifold.rows(), count, true);
    return new Sampling(manifold, new Grid(lower, upper, count, periodic), taps, request.refined());
  }

  Dictionary dictionary() {
    return Dictionary.sampling(manifold, grid, taps, refined);
  }

  /** Two positions in the range, a lobe or more apart, whose columns are almost the same. */
  Optional<double[]> aliases(int referencePoints) {
    double lobes = grid.width() / manifold.resolution();
    Grid fine = grid.withPoints((int) Math.min(16 * Math.ceil(lobes), 2e7 / manifold.rows()));
    Grid coarse = grid.withPoints(referencePoints);
    Matrix references =
        manifold.responses(
            IntStream.range(0, referencePoints).mapToDouble(coarse::position).toArray());
    double energy = references.energy() / referencePoints;
    Matrix before = references.adjointTimes(manifold.response(fine.position(0)));
    Matrix here = references.adjointTimes(manifold.response(fine.position(1)));
    for (int i = 1; i < fine.points(); i++) {
      Matrix after = references.adjointTimes(manifold.response(fine.position(i + 1)));
      for (int j = 0; j < referencePoints; j++) {
        double power = here.power(j, 0);
        if (power > 0.97 * energy * energy
            && power >= Math.max(before.power(j, 0), after.power(j, 0))
            && Math.abs(grid.offset(coarse.position(j), fine.position(i)))
                > manifold.resolution()) {
          return Optional.of(new double[] {coarse.position(j), fine.position(i)});
        }
      }
      before = here;
      here = after;
    }
    return Optional.empty();
  }

  private static double likeness(Matrix a, Matrix b) {
    return a.adjointTimes(b).norm() / (a.norm() * b.norm());
  }
}

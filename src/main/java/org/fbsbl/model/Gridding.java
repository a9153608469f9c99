package org.fbsbl.model;

import java.util.OptionalInt;
import org.fbsbl.config.Limits;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.Manifold;

/**
 * What a job asks of the grid over a manifold.
 *
 * @param points empty to follow the manifold's resolution
 * @param refined whether the grid only starts a refinement. It can then be coarser, but is never so
 *     coarse as to miss a lobe.
 * @param taps how many neighbouring points form a block
 */
public record Gridding(OptionalInt points, boolean refined, int taps) {
  /** The least that starts a refinement. */
  public static final Gridding SEARCH = new Gridding(OptionalInt.empty(), true, 1);

  private static final int POINTS_PER_LOBE = 4;
  private static final int SEARCH_POINTS_PER_LOBE = 2;
  private static final int FEWEST_SEARCH_POINTS = 32;

  /** Whether the two ends of a range are the same place to a manifold. */
  public static Interval range(Manifold manifold, double lower, double upper) {
    Matrix first = manifold.response(lower);
    boolean periodic =
        likeness(first, manifold.response(upper)) > 1 - 1e-12
            && likeness(first, manifold.response(0.618 * upper + 0.382 * lower)) < 1 - 1e-9;
    return new Interval(lower, upper, periodic);
  }

  /** Unless points are asked for, a grid that is not refined has {@code fewest} or more. */
  public Continuum sample(Manifold manifold, Interval range, int fewest) {
    double lobes = Math.ceil(range.width() / manifold.resolution()[0] - 1e-6);
    double wanted =
        refined
            ? Math.max(points.orElse(FEWEST_SEARCH_POINTS), SEARCH_POINTS_PER_LOBE * lobes)
            : points.isPresent() ? points.getAsInt() : Math.max(fewest, POINTS_PER_LOBE * lobes);
    if (range.periodic()
        && refined
        && points.isEmpty()
        && taps == 1
        && wanted <= Limits.GRID_POINTS) {
      double forFft = Integer.highestOneBit(2 * (int) wanted - 1);
      wanted = forFft * manifold.rows() <= Limits.DICTIONARY_VALUES ? forFft : wanted;
    }
    double count = taps * Math.ceil(wanted / taps);
    Limits.require("the number of grid points", count, Limits.GRID_POINTS);
    Limits.requireDictionary(manifold.rows(), count, true);
    if (points.isPresent() && points.getAsInt() % taps != 0) {
      throw new IllegalArgumentException(
          points.getAsInt() + " grid points do not divide into clusters of " + taps);
    }
    return new Continuum(manifold, new LineGrid(range, (int) count), taps, refined);
  }

  /** Over several coordinates, from a grid with {@link #pointsPerLobe}. */
  public Continuum sample(Manifold manifold, Grid usual) {
    boolean stays = points.isEmpty() || (refined && points.getAsInt() <= usual.points());
    Limits.require("the number of grid points", points.orElse(0), Limits.GRID_POINTS);
    Grid grid = stays ? usual : usual.withPoints(points.getAsInt());
    Limits.requireDictionary(manifold.rows(), grid.points(), true);
    return new Continuum(manifold, grid, 1, refined);
  }

  public int pointsPerLobe() {
    return refined ? SEARCH_POINTS_PER_LOBE : POINTS_PER_LOBE;
  }

  static double likeness(Matrix a, Matrix b) {
    return a.adjointTimes(b).norm() / (a.norm() * b.norm());
  }
}

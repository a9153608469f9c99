package org.fbsbl.model;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Manifold;

/** Two positions, a lobe or more apart, whose columns are almost the same. */
public record Alias(double[] one, double[] other) {
  /** The share of one column's energy that the other explains. */
  private static final double ALIKE = 0.97;

  /** The same on the way from a lobe's top to the nearest point of a search. */
  private static final double PROMISING = 0.4;

  /** In lobes. */
  private static final double TOLERANCE = 1e-3;

  /** These many products of a reference and a grid's entry take about a second. */
  private static final double MOST_WORK = 5e8;

  /** Compares up to so many reference points with the whole of a continuum. */
  public static Optional<Alias> find(Continuum search, int referencePoints) {
    Manifold manifold = search.manifold();
    Continuum continuum = new Continuum(manifold, finer(search), 1, true);
    Grid grid = continuum.grid();
    Operator columns = manifold.over(grid);
    double[] energies =
        IntStream.range(0, grid.points())
            .mapToDouble(point -> Math.pow(columns.columnNorm(point), 2))
            .toArray();
    int references =
        (int) Math.max(1, Math.min(referencePoints, MOST_WORK / grid.points() / manifold.rows()));
    for (double[] one : grid.withPoints(references).positions()) {
      Matrix reference = manifold.response(one);
      double[] scores =
          MathArrays.ebeDivide(columns.beams(reference.scaled(1 / reference.norm())), energies);
      for (int point = 0; point < scores.length; point++) {
        if (scores[point] > PROMISING && grid.isPeak(scores, point)) {
          Alias alias = new Alias(one, continuum.climb(grid.position(point), reference, TOLERANCE));
          if (alias.holdsOn(continuum)) {
            return Optional.of(alias);
          }
        }
      }
    }
    return Optional.empty();
  }

  /** A grid that a job has asked for may miss a lobe. */
  private static Grid finer(Continuum search) {
    double[] widths = search.domain().widths();
    double[] lobes = search.manifold().resolution();
    double wanted =
        IntStream.range(0, widths.length)
            .mapToDouble(i -> 2 * widths[i] / lobes[i])
            .reduce(1, (a, b) -> a * b);
    return wanted <= search.grid().points()
        ? search.grid()
        : search
            .grid()
            .withPoints(
                (int) Math.max(1, Math.min(wanted, MOST_WORK / 25 / search.manifold().rows())));
  }

  /** The two must have a valley between them, or they lie on one long lobe. */
  private boolean holdsOn(Continuum continuum) {
    Manifold manifold = continuum.manifold();
    double[] offset = continuum.domain().offset(one, other);
    DoubleUnaryOperator likeness =
        share ->
            Math.pow(
                Gridding.likeness(
                    manifold.response(one),
                    manifold.response(continuum.move(one, MathArrays.scale(share, offset)))),
                2);
    return Continuum.lobes(offset, manifold.resolution()) > 1
        && likeness.applyAsDouble(1) > ALIKE
        && DoubleStream.of(0.382, 0.5)
            .map(likeness)
            .anyMatch(between -> between < ALIKE * ALIKE * ALIKE);
  }
}

package org.fbsbl.model;

import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Manifold;

/** Two coordinates, a lobe or more apart, whose columns are almost the same. */
public record Alias(double one, double other) {
  private static final double ALIKE = 0.97;
  private static final int POINTS_PER_LOBE = 16;
  private static final double MAX_ENTRIES = 2e7;

  /** Compares so many reference points with the whole of a continuum of one coordinate. */
  public static Optional<Alias> find(Continuum continuum, int referencePoints) {
    Manifold manifold = continuum.manifold();
    double lobe = manifold.resolution()[0];
    double lobes = continuum.domain().widths()[0] / lobe;
    Grid fine =
        continuum
            .grid()
            .withPoints(
                (int) Math.min(POINTS_PER_LOBE * Math.ceil(lobes), MAX_ENTRIES / manifold.rows()));
    Grid coarse = continuum.grid().withPoints(referencePoints);
    Matrix references =
        manifold.responses(IntStream.range(0, referencePoints).mapToObj(coarse::position).toList());
    double energy = references.energy() / referencePoints;
    Matrix before = references.adjointTimes(manifold.response(fine.position(0)));
    Matrix here = references.adjointTimes(manifold.response(fine.position(1)));
    for (int i = 1; i < fine.points(); i++) {
      Matrix after = references.adjointTimes(manifold.response(fine.position(i + 1)));
      for (int j = 0; j < referencePoints; j++) {
        double power = here.power(j, 0);
        if (power > ALIKE * energy * energy
            && power >= Math.max(before.power(j, 0), after.power(j, 0))
            && Math.abs(continuum.domain().offset(coarse.position(j), fine.position(i))[0])
                > lobe) {
          return Optional.of(new Alias(coarse.position(j)[0], fine.position(i)[0]));
        }
      }
      before = here;
      here = after;
    }
    return Optional.empty();
  }
}

package org.fbsbl.solver.manifold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;
import org.fbsbl.linalg.StoredOperator;
import org.fbsbl.testing.Matrices;

class DomainProperties {
  @Property(tries = 200, seed = "1")
  void anOffsetLeadsWhereItSays(@ForAll long seed, @ForAll boolean flattened) {
    Random random = new Random(seed);
    SpherePatch patch = patch(flattened);
    double[] from = {7 * random.nextDouble(), Math.min(Math.PI / 2, 1.7 * random.nextDouble())};
    double[] to = {6 * random.nextDouble() - 3, 0.01 + 1.5 * random.nextDouble()};
    assertThat(patch.move(from, patch.offset(from, to))).containsExactly(to, within(1e-9));
  }

  @Property(tries = 50, seed = "1")
  void aSmoothHillHasItsPeakBesideItsTop(@ForAll long seed, @ForAll boolean flattened) {
    Random random = new Random(seed);
    Grid grid =
        new ProductGrid(
            new SphereGrid(patch(flattened), 0.15), new LineGrid(new Interval(0, 1, false), 7));
    double[] top = {
      6 * random.nextDouble() - 3, 1.57 * random.nextDouble(), 0.8 * random.nextDouble()
    };
    double[] scores =
        grid.positions().stream()
            .mapToDouble(at -> -Continuum.lobes(grid.domain().offset(at, top), grid.steps()))
            .toArray();
    assertThat(scores[grid.nearest(top)]).isGreaterThan(-1);
    assertThat(IntStream.range(0, scores.length).filter(point -> grid.isPeak(scores, point)))
        .isNotEmpty()
        .allMatch(point -> scores[point] > -1.5);
  }

  @Property(tries = 20, seed = "1")
  void aKroneckerProductActsAsItsMatrixDoes(@ForAll long seed) {
    Random random = new Random(seed);
    Operator product =
        new KroneckerOperator(
            new StoredOperator(Matrices.gaussian(random, 5, 7, true)),
            Matrices.gaussian(random, 3, 4, true));
    Matrix y = Matrices.gaussian(random, 15, 2, true);
    Matrix expected = product.columnRange(0, 28).adjointTimes(y);
    assertThat(product.adjointTimes(y).minus(expected).norm()).isLessThan(1e-10);
    // Beams only rank, and are summed in floats.
    assertThat(
            Matrices.relativeError(
                Matrix.vector(product.beams(y)), Matrix.vector(expected.rowEnergies())))
        .isLessThan(1e-6);
  }

  private static SpherePatch patch(boolean flattened) {
    return new SpherePatch(
        new Interval(-Math.PI, Math.PI, true), new Interval(0, Math.PI / 2, false), flattened);
  }
}

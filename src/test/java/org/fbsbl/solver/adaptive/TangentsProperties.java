package org.fbsbl.solver.adaptive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.Kronecker;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.manifold.ProductGrid;
import org.fbsbl.solver.manifold.Surroundings;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.testing.Matrices;

/** The closed and the separable products of atoms, against their columns written out. */
class TangentsProperties {
  @Property(seed = "1", tries = 300)
  void anEvenRampHasTheProductsOfItsColumns(
      @ForAll long seed, @ForAll @IntRange(max = 9) int decades) {
    Random random = new Random(seed);
    Continuum line = line(random, 2 + random.nextInt(70));
    double first = 1 - Math.pow(10, -decades) * random.nextDouble();
    // Neighbours at any distance, on one side of the wrap and across it.
    Support support =
        support(
            line,
            List.of(
                new double[] {first},
                new double[] {2 * first - 1},
                new double[] {-first},
                new double[] {random.nextDouble()}));

    assertThat(FreeAtom.of(support, 0).dirichlet()).isNotNull();
    assertProducts(support);
  }

  @Property(seed = "2", tries = 100)
  void aKroneckerResponseHasTheProductsOfItsColumns(@ForAll long seed) {
    Random random = new Random(seed);
    Continuum down = line(random, 2 + random.nextInt(20));
    Continuum across = line(random, 2 + random.nextInt(6));
    Continuum both =
        new Continuum(
            new Kronecker(down.manifold(), across.manifold()),
            new ProductGrid(down.grid(), across.grid()),
            1,
            true);
    Support support =
        support(
            both,
            Stream.generate(() -> random.doubles(2, -1, 1).toArray())
                .limit(1 + random.nextInt(5))
                .toList());

    assertThat(FreeAtom.of(support, 0).isSeparable()).isTrue();
    assertProducts(support);
  }

  private static void assertProducts(Support support) {
    Matrix columns = support.columns();
    Matrix slopes =
        Matrix.beside(
            columns.rows(),
            support.atoms().stream()
                .map(atom -> ((FreeAtom) atom).tangent())
                .map(tangent -> tangent.columnRange(1, tangent.columns() - 1))
                .toList());
    Tangents tangents = Tangents.of(support);

    assertClose(support.atom(0).gramOf(support), columns, columns);
    assertClose(support.atom(0).gramWith(support), columns, support.atom(0).columns());
    assertClose(tangents.overlap(), columns, slopes);
    assertClose(tangents.gram(), slopes, slopes);
    assertClose(
        FreeAtom.of(support, 0).matchedSlopes(0),
        slopes.columnRange(0, slopes.columns() / support.count()),
        support.problem().lanes().get(0).data());
  }

  private static void assertClose(Matrix actual, Matrix left, Matrix right) {
    assertThat(actual.minus(Matrices.slowProduct(left.adjoint(), right)).norm())
        .isLessThan(1e-10 * left.norm() * right.norm());
  }

  private static Continuum line(Random random, int rows) {
    double step = random.nextBoolean() ? Math.PI : -Math.PI;
    int first = random.nextInt(21) - 10;
    double[] rates = IntStream.range(first, first + rows).mapToDouble(n -> step * n).toArray();
    return new Continuum(
        new PhaseRamp(rates, Phasors.unitGains(rows)),
        new LineGrid(new Interval(-1, 1, true), 2 * rows),
        1,
        true);
  }

  private static Support support(Continuum continuum, List<double[]> positions) {
    Matrix y = Matrices.gaussian(new Random(1), continuum.manifold().rows(), 1, true);
    Problem problem = new Problem(Design.of(continuum, Surroundings.NONE), y, Noise.UNKNOWN);
    return new Support(
        problem,
        positions.stream()
            .map(at -> FreeAtom.at(problem, continuum, at, new double[at.length]))
            .toList());
  }
}

package org.fbsbl.solver.adaptive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.testing.Matrices;

class ResidualBeamsProperties {
  @Property(seed = "1", tries = 100)
  void theUpdatedBeamsAreThoseOfTheResidual(
      @ForAll long seed, @ForAll @IntRange(max = 6) int decades) {
    Random random = new Random(seed);
    Matrix phi = Matrices.gaussian(random, 20, 40, true);
    int members = 1 + random.nextInt(4);
    Matrix y = Matrices.gaussian(random, 20, 12 + random.nextInt(40), true);
    y.addProduct(
        Math.pow(10, decades),
        phi.columnRange(0, members),
        Matrices.gaussian(random, members, y.columns(), true));
    Problem problem = new Problem(Design.of(phi), y, Noise.UNKNOWN);
    double[] ridges = new double[members];
    Arrays.fill(ridges, Math.pow(100, -decades));
    ActiveSet set =
        ActiveSet.of(Support.ofBlocks(problem, IntStream.range(0, members).toArray()), ridges);

    Matrix expected =
        Matrix.vector(
            Matrices.slowProduct(problem.basis().operator().matrix().adjoint(), set.residual(0))
                .rowEnergies());
    assertThat(
            Matrices.relativeError(
                Matrix.vector(new ResidualBeams(problem).energies(set, 0)), expected))
        .isLessThan(1e-7);
  }
}

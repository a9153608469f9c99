package org.fbsbl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.solver.core.BlockEvidence;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Lane;
import org.fbsbl.testing.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The paper's theorems on whole frames. FixedPointsProperties has Theorems 1 and 3 for one block.
 */
class TheoremsTest {
  private static final Fbsbl VARIATIONAL = Fbsbl.using(Algorithm.VA_BSBL);

  static List<Hyperprior> rowsOfTableOne() {
    return List.of(
        new Hyperprior(0.02, 0.5, 0.7),
        new Hyperprior(0, 10, -2.5),
        new Hyperprior(0.01, 0, 1),
        Hyperprior.power(-0.5),
        Hyperprior.power(0.2),
        Hyperprior.JEFFREYS);
  }

  @ParameterizedTest
  @MethodSource("rowsOfTableOne")
  void theFastUpdateIsTheLimitOfTheSlowOne(Hyperprior prior) {
    Random random = new Random(1);
    Dictionary oneBlock = Dictionary.of(Matrices.gaussian(random, 6, 4, false)).inBlocksOf(4);
    Matrix y = oneBlock.matrix().times(Matrices.gaussian(random, 4, 1, false));
    UnaryOperator<Fbsbl> exact =
        solver -> solver.withPrior(prior).withNoiseVariance(0.3).withTolerance(1e-14);

    Estimate slow = exact.apply(VARIATIONAL).solve(oneBlock, y);
    Estimate fast =
        exact.apply(Fbsbl.using(Algorithm.PAPER)).withMaxIterations(1).solve(oneBlock, y);

    assertThat(slow.iterations()).isGreaterThan(5);
    assertThat(fast.components().get(0).gamma() / slow.components().get(0).gamma())
        .isCloseTo(1, within(1e-10));
  }

  @Test
  void slowUpdatesSettleOnTheStableFixedPointThatTheirStartPicks() {
    Lane lane = new Lane(Matrix.vector(0), 1);
    BlockEvidence block = new BlockEvidence(2);
    block.add(lane, 0.01, 0.5);
    block.add(lane, 300, 1e4);
    Set<Long> limits = new HashSet<>();

    for (double start = 1e-5; start < 1e3; start *= 3) {
      double gamma = start;
      for (int i = 0; i < 100_000; i++) {
        gamma =
            2
                / (1 / (gamma + 0.01)
                    + 0.5 / Math.pow(gamma + 0.01, 2)
                    + 1 / (gamma + 300)
                    + 1e4 / Math.pow(gamma + 300, 2));
      }
      assertThat(new FixedPoints(block, 1, 0.5, Hyperprior.JEFFREYS, 1).limitFrom(start) / gamma)
          .isCloseTo(1, within(1e-9));
      limits.add(Math.round(Math.log(gamma)));
    }
    assertThat(limits).hasSize(2);
  }

  @Property(seed = "1", tries = 20)
  void emAndVariationalBayesGiveTheSameIterates(
      @ForAll long seed,
      @ForAll boolean complex,
      @ForAll @IntRange(min = 1, max = 80) int iterations) {
    GaussianScene scene = scene(complex);
    Dictionary dictionary =
        Dictionary.of(scene.phi())
            .inBlocksOf(4)
            .withBlockCorrelation(Correlation.ar1(0.5))
            .withSnapshotCorrelation(Correlation.ar1(0.3));
    Matrix y = scene.draw(seed, 0).frame().y().withRows(24);

    Estimate em = Fbsbl.using(Algorithm.BSBL_EM).withMaxIterations(iterations).solve(dictionary, y);
    Estimate variational =
        VARIATIONAL
            .withPrior(Hyperprior.JEFFREYS)
            .withMaxIterations(iterations)
            .solve(dictionary, y);

    assertThat(em.support()).isEqualTo(variational.support());
    assertThat(Matrices.relativeError(em.weights(), variational.weights())).isLessThan(1e-9);
    assertThat(em.noiseVariance() / variational.noiseVariance()).isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @MethodSource("rowsOfTableOne")
  void onlyPriorsWithZeroAAndNonNegativeCGiveASparseEstimate(Hyperprior prior) {
    Estimate estimate =
        solve(Fbsbl.using(Algorithm.PAPER).withPrior(prior).withNoiseVariance(0.004));

    assertThat(estimate.support().length < 12).isEqualTo(prior.a() == 0 && prior.c() >= 0);
  }

  @ParameterizedTest
  @MethodSource("rowsOfTableOne")
  void theBoundNeverFallsUnderSlowUpdates(Hyperprior prior) {
    double[] bounds =
        IntStream.rangeClosed(1, 60)
            .mapToDouble(
                limit ->
                    solve(VARIATIONAL.withPrior(prior).withPruneBelow(0).withMaxIterations(limit))
                        .elbo()
                        .orElseThrow())
            .toArray();

    assertRising(bounds);
  }

  @ParameterizedTest
  @MethodSource("rowsOfTableOne")
  void theBoundNeverFallsUnderFastUpdatesAfterTheOpening(Hyperprior prior) {
    List<Estimate> estimates =
        IntStream.rangeClosed(3, 12)
            .mapToObj(
                limit ->
                    solve(Fbsbl.using(Algorithm.PAPER).withPrior(prior).withMaxIterations(limit)))
            .toList();

    // With c > 0 a block that is pruned adds +∞ to the bound, which the finite value leaves out.
    int last = estimates.get(estimates.size() - 1).support().length;
    assertRising(
        estimates.stream()
            .filter(estimate -> prior.c() <= 0 || estimate.support().length == last)
            .mapToDouble(estimate -> estimate.elbo().orElseThrow())
            .toArray());
  }

  private static void assertRising(double[] bounds) {
    IntStream.range(1, bounds.length)
        .forEach(i -> assertThat(bounds[i]).isGreaterThanOrEqualTo(bounds[i - 1] - 1e-8));
    assertThat(bounds[bounds.length - 1]).isGreaterThan(bounds[0]);
  }

  private static Estimate solve(Fbsbl solver) {
    GaussianScene scene = scene(false);
    return solver.solve(
        Dictionary.of(scene.phi()).inBlocksOf(4), scene.draw(1, 0).frame().y().withRows(24));
  }

  private static GaussianScene scene(boolean complex) {
    return new GaussianScene(
        GaussianScene.dictionary(24, 48, complex, 1),
        4,
        new GaussianScene.Weights(2, 2, 0, 0, 0),
        20);
  }
}

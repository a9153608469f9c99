package org.fbsbl.solver.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Hyperprior;

class FixedPointsProperties {
  private static final Lane LANE = new Lane(Matrix.vector(0), 1);

  /** Theorem 1, for every row of Table I, on blocks whose modes span six decades. */
  @Property(seed = "1", tries = 300)
  void theFastUpdateIsTheLimitOfTheSlowOne(
      @ForAll Random random, @ForAll @IntRange(min = 0, max = 5) int row) {
    BlockEvidence block = randomBlock(random);
    double rho = random.nextBoolean() ? 1 : 0.5;
    Hyperprior prior =
        List.of(
                new Hyperprior(decades(random, 3), decades(random, 3), 6 * random.nextDouble() - 3),
                new Hyperprior(0, decades(random, 3), random.nextDouble()),
                new Hyperprior(0, decades(random, 3), -rho * block.size - 0.5),
                new Hyperprior(decades(random, 3), 0, 2 * random.nextDouble()),
                Hyperprior.power(random.nextDouble() - 0.3),
                Hyperprior.JEFFREYS)
            .get(row);
    double start = decades(random, 4);

    double limit = new FixedPoints(block, 1, rho, prior, 1).limitFrom(start);

    // The slow updates are monotone, so they converge to the limit if it is the first fixed point.
    double side = Math.signum(slowUpdate(block, rho, prior, start) - start);
    double end = Math.min(limit, 1e8);
    assertThat(Math.signum(limit - start)).isEqualTo(side);
    for (int i = 0; i < 300; i++) {
      double gamma = start * Math.pow(end / start, i / 300.0);
      assertThat(Math.signum(slowUpdate(block, rho, prior, gamma) - gamma)).isEqualTo(side);
    }
    if (Double.isFinite(limit)) {
      assertThat(slowUpdate(block, rho, prior, limit) / limit).isCloseTo(1, within(1e-10));
    }
  }

  /** Theorem 3. */
  @Property(seed = "2")
  void onlyPriorsWithZeroAAndNonNegativeCPrune(
      @ForAll Random random,
      @ForAll boolean withA,
      @ForAll boolean withB,
      @ForAll boolean negativeC) {
    BlockEvidence silent = new BlockEvidence(4);
    IntStream.range(0, 4).forEach(mode -> silent.add(LANE, decades(random, 1), 0));
    Hyperprior prior =
        new Hyperprior(withA ? 0.1 : 0, withB ? 0.1 : 0, negativeC ? -0.5 : random.nextInt(3));

    double limit = new FixedPoints(silent, 1, 1, prior, 1).limitFrom(1);

    assertThat(Double.isInfinite(limit)).isEqualTo(!withA && !negativeC);
  }

  @Property(seed = "3")
  void equalModesSurviveByTheQuadraticsRule(
      @ForAll @DoubleRange(max = 40) double t, @ForAll @IntRange(min = 1, max = 10) int d) {
    BlockEvidence block = new BlockEvidence(1);
    block.add(new Lane(Matrix.zeros(1, d, false), 1), 3, 3 * t);
    double c = 1.2345;

    double smallest = new FixedPoints(block, 1, 1, Hyperprior.power(c), 1).smallest();

    assertThat(Double.isFinite(smallest)).isEqualTo(t > d && (t - d) * (t - d) >= 4 * t * c);
  }

  @Property(seed = "4")
  void theBesselRatioMatchesItsClosedFormAtHalfOrders(@ForAll Random random) {
    double a = decades(random, 6);
    double b = decades(random, 6);
    double z = Math.sqrt(a * b);

    assertThat(GeneralizedInverseGaussian.of(a, b, -0.5).mean() / Math.sqrt(b / a))
        .isCloseTo(1, within(1e-12));
    GeneralizedInverseGaussian half = GeneralizedInverseGaussian.of(a, b, 0.5);
    assertThat(half.mean() / Math.sqrt(b / a) / (1 + 1 / z)).isCloseTo(1, within(1e-12));
    assertThat(half.logNormalizer())
        .isCloseTo(Math.log(2 * Math.PI / a) / 2 - z, within(1e-12 * (1 + z)));
  }

  private static double slowUpdate(
      BlockEvidence block, double rho, Hyperprior prior, double gamma) {
    double energy = 0;
    for (int l = 0; l < block.modes; l++) {
      energy +=
          1 / (gamma + block.precisions[l])
              + block.energies[l] / Math.pow(gamma + block.precisions[l], 2);
    }
    return GeneralizedInverseGaussian.posterior(prior, rho, block.size, energy).mean();
  }

  private static BlockEvidence randomBlock(Random random) {
    int size = 1 + random.nextInt(8);
    BlockEvidence block = new BlockEvidence(size);
    for (int l = 0; l < size; l++) {
      double p = decades(random, 3);
      block.add(LANE, p, p * 5 * decades(random, 1));
    }
    return block;
  }

  private static double decades(Random random, double eitherWay) {
    return Math.pow(10, eitherWay * (2 * random.nextDouble() - 1));
  }
}

package org.fbsbl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fbsbl.testing.Matrices.gaussian;
import static org.fbsbl.testing.Matrices.plus;
import static org.fbsbl.testing.Matrices.relativeError;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Matrices;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Inputs that break a direct rendering of the paper, for every schedule of F-BSBL. */
class HardCasesTest {
  private final Random random = new Random(7);

  static List<Fbsbl> solvers() {
    return List.of(
        Fbsbl.using(Algorithm.PAPER),
        Fbsbl.defaults(),
        Fbsbl.defaults().withGoal(Goal.RECONSTRUCT));
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void blocksOfTwoHundred(Fbsbl solver) {
    Matrix phi = gaussian(random, 500, 800, false);
    Matrix x = weights(800, 200, 200, 1, false);

    Estimate estimate = solver.solve(Dictionary.of(phi).inBlocksOf(200), noisy(phi.times(x), 0.01));

    assertThat(estimate.support()).containsExactly(1);
    assertThat(relativeError(estimate.weights(), x)).isLessThan(0.012);
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void blocksWiderThanTheFrame(Fbsbl solver) {
    // Each block of 30 columns spans its own 4 of the 20 dimensions.
    List<Matrix> blocks =
        Stream.generate(() -> gaussian(random, 20, 4, true).times(gaussian(random, 4, 30, true)))
            .limit(4)
            .toList();
    Matrix phi = Matrix.beside(20, blocks);
    Matrix signal = phi.times(weights(120, 60, 30, 3, true));

    Estimate estimate = solver.solve(Dictionary.of(phi).inBlocksOf(30), noisy(signal, 0.01));

    assertThat(estimate.support()).containsExactly(2);
    assertThat(relativeError(phi.times(estimate.weights()), signal)).isLessThan(0.01);
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void twinAndZeroColumns(Fbsbl solver) {
    Matrix base = gaussian(random, 40, 12, false);
    Matrix phi = Matrix.beside(40, List.of(Matrix.zeros(40, 4, false), base, base));
    phi.setBlock(0, 9, phi.columnRange(8, 1));
    phi.setBlock(0, 10, Matrix.zeros(40, 1, false));
    Matrix signal = phi.times(plus(weights(28, 4, 4, 1, false), weights(28, 8, 4, 1, false)));

    for (double noise : new double[] {0.01, 0}) {
      Estimate estimate =
          solver.withTolerance(1e-10).solve(Dictionary.of(phi).inBlocksOf(4), noisy(signal, noise));

      assertThat(estimate.support()).doesNotContain(0);
      assertThat(relativeError(phi.times(estimate.weights()), signal)).isLessThan(noise + 1e-8);
      assertThat(estimate.variances().norm()).isFinite();
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void exactFits(Fbsbl solver) {
    Matrix phi = gaussian(random, 60, 120, true);
    Matrix x = plus(weights(120, 10, 5, 2, true), weights(120, 70, 5, 2, true));

    Estimate estimate =
        solver.withTolerance(1e-10).solve(Dictionary.of(phi).inBlocksOf(5), phi.times(x));

    assertThat(estimate.converged()).isTrue();
    assertThat(estimate.support()).containsExactly(2, 14);
    assertThat(relativeError(estimate.weights(), x)).isLessThan(1e-9);
    assertThat(estimate.residual()).isBetween(0.0, 1e-18);
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aFrameOfZeros(Fbsbl solver) {
    Estimate estimate =
        solver.solve(Dictionary.of(gaussian(random, 8, 12, false)), Matrix.zeros(8, 2, false));

    assertThat(estimate.support()).isEmpty();
    assertThat(estimate.converged()).isTrue();
    assertThat(estimate.residual()).isZero();
    assertThat(estimate.noiseVariance()).isZero();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void resultsDoNotDependOnUnits(Fbsbl solver) {
    Matrix phi = gaussian(random, 40, 80, true);
    Matrix y = noisy(phi.times(weights(80, 8, 8, 1, true)), 0.1);
    Estimate plain = solver.solve(Dictionary.of(phi).inBlocksOf(4), y);

    for (double[] units :
        new double[][] {{1e120, 1}, {1e-120, 1}, {1, 1e120}, {1, 1e-120}, {1e-120, 1e-120}}) {
      Estimate scaled =
          solver.solve(Dictionary.of(phi.scaled(units[1])).inBlocksOf(4), y.scaled(units[0]));

      double unit = units[0] / units[1];
      assertThat(relativeError(scaled.weights(), plain.weights().scaled(unit))).isLessThan(1e-9);
      assertThat(relativeError(scaled.variances(), plain.variances().scaled(unit * unit)))
          .isLessThan(1e-9);
      assertThat(scaled.noiseVariance() / units[0] / units[0] / plain.noiseVariance())
          .isCloseTo(1, within(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void thePosteriorIsThatOfTheKroneckerForm(Fbsbl solver) {
    Matrix phi = gaussian(random, 12, 15, true);
    Matrix y = noisy(phi.times(plus(weights(15, 3, 3, 4, true), weights(15, 9, 3, 4, true))), 0.1);
    Correlation.Autoregressive inBlock = new Correlation.Autoregressive(0.3, -0.4);
    Correlation.Autoregressive inTime = new Correlation.Autoregressive(0.2, 0.5);

    Estimate estimate =
        solver.solve(
            Dictionary.of(phi)
                .inBlocksOf(3)
                .withBlockCorrelation(inBlock)
                .withSnapshotCorrelation(inTime),
            y);

    List<Component> kept = estimate.components();
    Matrix gammas = Matrix.zeros(kept.size(), kept.size(), false);
    IntStream.range(0, kept.size()).forEach(i -> gammas.set(i, i, kept.get(i).gamma(), 0));
    Matrix big =
        kronecker(
            Matrix.beside(12, kept.stream().map(c -> phi.columnRange(3 * c.block(), 3)).toList()),
            Matrix.identity(4, false));
    double lambda = 1 / estimate.noiseVariance();
    Matrix sigma =
        Matrices.slowInverse(
            plus(
                big.adjointTimes(big).scaled(lambda),
                kronecker(gammas, kronecker(precision(inBlock, 3), precision(inTime, 4)))));
    Matrix mean =
        sigma
            .times(big.adjointTimes(Matrix.ofRowMajor(48, y.rowMajorRe(), y.rowMajorIm())))
            .scaled(lambda);
    assertThat(estimate.support()).contains(1, 3);
    for (int i = 0; i < 12 * kept.size(); i++) {
      Component component = kept.get(i / 12);
      assertThat(component.weights().re(i % 12 / 4, i % 4)).isCloseTo(mean.re(i, 0), within(1e-9));
      assertThat(component.weights().im(i % 12 / 4, i % 4)).isCloseTo(mean.im(i, 0), within(1e-9));
      assertThat(component.variances().re(i % 12 / 4, i % 4) / sigma.re(i, i))
          .isCloseTo(1, within(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aBatchOfRealAndComplexFramesMatchesSingleSolves(Fbsbl solver) {
    Matrix phi = gaussian(random, 30, 60, false);
    Dictionary dictionary = Dictionary.of(phi).inBlocksOf(3);
    List<Observation> frames =
        IntStream.range(1, 5)
            .mapToObj(
                i -> Observation.of(noisy(phi.times(weights(60, 3 * i, 3, i, i % 2 == 0)), 0.1)))
            .toList();

    List<Supplier<Estimate>> batch = solver.batch(dictionary, frames);

    for (int i = 0; i < frames.size(); i++) {
      assertThat(
              relativeError(
                  batch.get(i).get().weights(), solver.solve(dictionary, frames.get(i)).weights()))
          .isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void manySnapshotsGiveWhatTheyGiveUncompressed(Fbsbl solver) {
    Matrix phi = gaussian(random, 10, 20, true);
    Matrix y = noisy(phi.times(weights(20, 4, 2, 50, true)), 0.1);
    Dictionary dictionary = Dictionary.of(phi);

    Estimate compressed = solver.solve(dictionary, y);
    Estimate inLanes =
        solver.solve(
            dictionary.withSnapshotCorrelation(new Correlation.Given(Matrix.identity(50, false))),
            y);

    assertThat(relativeError(compressed.weights(), inLanes.weights())).isLessThan(1e-8);
    assertThat(compressed.residual()).isCloseTo(inLanes.residual(), within(1e-10));
    assertThat(
            relativeError(
                solver
                    .withTolerance(1e-10)
                    .solve(dictionary, phi.times(inLanes.weights()))
                    .weights(),
                inLanes.weights()))
        .isLessThan(1e-8);
  }

  private Matrix weights(int rows, int first, int count, int snapshots, boolean complex) {
    Matrix x = Matrix.zeros(rows, snapshots, complex);
    x.setBlock(first, 0, gaussian(random, count, snapshots, complex));
    return x;
  }

  private Matrix noisy(Matrix signal, double relative) {
    Matrix noise = gaussian(random, signal.rows(), signal.columns(), signal.isComplex());
    return plus(signal, noise.scaled(relative * signal.norm() / noise.norm()));
  }

  private static Matrix precision(Correlation.Autoregressive beta, int size) {
    Matrix r = Matrix.zeros(size, size, true);
    for (int t = 0; t < size; t++) {
      for (int s = 0; s < size; s++) {
        double magnitude = Math.pow(Math.hypot(beta.re(), beta.im()), Math.abs(t - s));
        double phase = (t - s) * Math.atan2(beta.im(), beta.re());
        r.set(t, s, magnitude * Math.cos(phase), magnitude * Math.sin(phase));
      }
    }
    Matrix inverse = Matrices.slowInverse(r);
    return inverse.scaled(size / IntStream.range(0, size).mapToDouble(i -> inverse.re(i, i)).sum());
  }

  private static Matrix kronecker(Matrix a, Matrix b) {
    Matrix product = Matrix.zeros(a.rows() * b.rows(), a.columns() * b.columns(), true);
    for (int i = 0; i < product.rows(); i++) {
      for (int j = 0; j < product.columns(); j++) {
        Matrix entry =
            Matrices.slowProduct(
                a.block(i / b.rows(), 1, j / b.columns(), 1),
                b.block(i % b.rows(), 1, j % b.columns(), 1));
        product.setBlock(i, j, entry);
      }
    }
    return product;
  }
}

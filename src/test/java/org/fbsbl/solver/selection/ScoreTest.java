package org.fbsbl.solver.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.Objective;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.adaptive.StepBudget;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Surroundings;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.RowNoise;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The terms of the score, against slow forms that share no code with them. */
class ScoreTest {
  private static final int SENSORS = 6;
  private static final int SNAPSHOTS = 40;
  private static final Continuum LINE =
      ((DoaModel)
              Recipes.of("model: {type: doa, sensors: 6, spacing_wavelengths: 0.5, phase_sign: 1}")
                  .model())
          .continuum();
  private static final Design DESIGN = Design.of(LINE, Surroundings.NONE);

  /** The matrix-t density is the Gaussian one, averaged over inverse Wishart covariances. */
  @Test
  void theColoursGainIsAtLeastThatOfOneInverseWishartPrior() {
    Random random = new Random(1);
    Matrix error = Matrices.gaussian(random, 2, 8, true).withRowsScaled(new double[] {1, 0.08});
    double best = Double.NEGATIVE_INFINITY;
    for (int nu = 2; nu <= 3; nu++) {
      for (double scale : new double[] {0.01, 0.02, 0.04, 0.08}) {
        double mean = 0;
        for (int draw = 0; draw < 40_000; draw++) {
          Matrix root = Matrices.gaussian(random, nu, 2, true);
          Matrix precision = root.gram().scaled(1 / scale);
          double determinant = precision.re(0, 0) * precision.re(1, 1) - precision.power(0, 1);
          mean += Math.exp(8 * Math.log(determinant) - root.times(error).energy() / scale) / 40_000;
        }
        best = Math.max(best, Math.log(mean) + 16 * (Math.log(error.energy() / 16) + 1));
      }
    }

    assertThat(best).isGreaterThan(5);
    assertThat(Colour.of(error, 2, 8, 0).gain()).isBetween(best - 0.3, best + 1);
  }

  @Test
  void withoutAMismatchTheChainIsTheGaussianEvidence() {
    Hypothesis fit = best(frame(new Random(2), 1), NoiseModel.AUTO);
    BandFit band = fit.bands().get(0);

    assertThat(fit.isPlain()).isTrue();
    assertThat(band.mismatch().logEvidence()).isCloseTo(band.set().logEvidence(), within(0.1));
  }

  /**
   * A density in the units of the input loses 2 ln c for each complex sample that is c times as
   * large.
   */
  @ParameterizedTest
  @ValueSource(strings = {"none", "row", "column", "glitch", "offset", "gains"})
  void aScoreIsADensityOfTheInputWhateverItCleansAway(String fault) {
    Random random = new Random(3);
    Matrix y = frame(random, 1);
    switch (fault) {
      case "row" -> y.setBlock(2, 0, Matrices.gaussian(random, 1, SNAPSHOTS, true).scaled(9));
      case "column" -> y.setBlock(0, 2, Matrices.gaussian(random, SENSORS, 1, true).scaled(9));
      case "glitch" -> y.set(1, 7, 90, 0);
      case "offset" ->
          y.addProduct(
              2, Matrices.gaussian(random, SENSORS, 1, true), RowNoise.ones(SNAPSHOTS).adjoint());
      case "gains" ->
          y.setBlock(0, 0, y.withRowsScaled(new double[] {1.2, 0.9, 1, 0.8, 1.15, 0.9}));
      default -> assertThat(fault).isEqualTo("none");
    }
    Hypothesis fit = best(y, NoiseModel.AUTO);

    assertThat(fit.count()).isEqualTo(2);
    assertThat(fit.isPlain() && fit.bands().get(0).nuisance().changesNothing())
        .isEqualTo(fault.equals("none"));
    assertThat(best(y.scaled(1000), NoiseModel.AUTO).score())
        .isCloseTo(fit.score() - 2 * SENSORS * SNAPSHOTS * Math.log(1000), within(0.1));
  }

  @Test
  void thePlainScoreIsTheGaussianLikelihoodLessThePenalties() {
    Matrix y = frame(new Random(4), 7);
    Hypothesis fit = best(y, NoiseModel.WHITE);
    ActiveSet set = fit.bands().get(0).set();
    Problem problem = set.support().problem();
    Matrix root =
        set.support()
            .columns()
            .withColumnsScaled(
                Arrays.stream(set.ridges()).map(ridge -> 1 / Math.sqrt(ridge)).toArray());
    Matrix covariance =
        Matrices.plus(root.adjoint().gram(), Matrix.identity(SENSORS, true))
            .scaled(Math.pow(problem.scale(), 2) / set.noisePrecision());
    double likelihood =
        -SNAPSHOTS * StatUtils.sumLog(Eigen.of(covariance).values())
            - Entries.inner(y, Matrices.slowInverse(covariance).times(y));

    assertThat(fit.score())
        .isCloseTo(
            likelihood - new Objective(problem, 0.01, 0).penalty(set.support()), within(1e-6));
  }

  private static Matrix frame(Random random, double scale) {
    Matrix signal =
        LINE.manifold().responses(-0.4, 0.3).times(Matrices.gaussian(random, 2, SNAPSHOTS, true));
    return Matrices.plus(signal, Matrices.gaussian(random, SENSORS, SNAPSHOTS, true).scaled(0.05))
        .scaled(scale);
  }

  private static Hypothesis best(Matrix y, NoiseModel noise) {
    Problem problem = new Problem(DESIGN, y, Noise.UNKNOWN);
    SearchOptions options =
        new SearchOptions(
            Goal.DETECT, 0.01, 0, Integer.MAX_VALUE, 1e-4, false, new StepBudget(10_000));
    return new AdaptiveSchedule(problem, options, noise, RowNoise.white(SENSORS), new BitSet())
        .select(problem, true, false);
  }
}

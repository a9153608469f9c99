package org.fbsbl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.model.linear.LinearModel;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Oracle;
import org.fbsbl.testing.Recipes;
import org.fbsbl.track.Ospa;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BaselinesTest {
  @ParameterizedTest
  @CsvSource({"ORACLE, false, 1e-6", "ORACLE, true, 1e-6", "BSBL_BO, false, 1", "BSBL_BO, true, 1"})
  void blockSolversComeCloseToLeastSquaresOnTheTrueSupport(
      Algorithm algorithm, boolean complex, double gapDb) {
    GaussianScene scene =
        new GaussianScene(
            GaussianScene.dictionary(100, 200, complex, 1),
            10,
            GaussianScene.Weights.independent(2),
            15);
    Recipe recipe =
        new Recipe(
            new LinearModel.Shared(Dictionary.of(scene.phi()).inBlocksOf(10)),
            Fbsbl.using(algorithm));

    double nmse =
        IntStream.range(0, 12)
            .mapToObj(i -> scene.draw(1, i))
            .mapToDouble(
                draw ->
                    Math.pow(
                        Matrices.relativeError(
                            Recipes.estimate(recipe, draw.frame()).weights(), draw.amplitudes()),
                        2))
            .average()
            .orElseThrow();

    assertThat(10 * Math.log10(nmse)).isCloseTo(Oracle.nmseDb(scene, 12), within(gapDb));
  }

  /** Zhang and Rao's updates with dense inverses, for unit columns and data of unit power. */
  @ParameterizedTest
  @CsvSource({"1, false", "2, true", "25, false", "25, true"})
  void expectationMaximizationGivesTheTextbooksIterates(int iterations, boolean complex) {
    int size = 4;
    Matrix phi = GaussianScene.dictionary(20, 32, complex, 1);
    Matrix raw =
        new GaussianScene(phi, size, GaussianScene.Weights.independent(2), 15)
            .draw(1, 0)
            .frame()
            .y()
            .withRows(20);
    Matrix y = raw.scaled(Math.sqrt(20) / raw.norm());
    Matrix gram = Matrices.slowProduct(phi.adjoint(), phi);
    double[] variances = new double[32];
    Arrays.fill(variances, 6.25);
    double noise = 1 / 40.0;
    Matrix mean = y;
    for (int round = 0; round <= iterations; round++) {
      Matrix precision = gram.scaled(1 / noise);
      IntStream.range(0, 32).forEach(i -> precision.add(i, i, 1 / variances[i], 0));
      Matrix covariance = Matrices.slowInverse(precision);
      mean = covariance.times(phi.adjoint()).times(y).scaled(1 / noise);
      Matrix spread = covariance.times(gram);
      noise =
          (y.minus(phi.times(mean)).energy()
                  + IntStream.range(0, 32).mapToDouble(i -> spread.re(i, i)).sum())
              / 20;
      for (int first = 0; first < 32; first += size) {
        double trace =
            IntStream.range(first, first + size).mapToDouble(i -> covariance.re(i, i)).sum();
        Arrays.fill(variances, first, first + size, (mean.rowEnergy(first, size) + trace) / size);
      }
    }

    Estimate estimate =
        Fbsbl.using(Algorithm.BSBL_EM)
            .withPruneBelow(0)
            .withTolerance(0)
            .withMaxIterations(iterations)
            .solve(Dictionary.of(phi).inBlocksOf(size), y);

    assertThat(Matrices.relativeError(estimate.weights(), mean)).isLessThan(1e-8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{algorithm: doa-sbl, component_snr_db: 7}",
        "{algorithm: doa-sbl, max_active: 3}",
        "{algorithm: oracle}"
      })
  void sourcesOnTheGridAreFound(String solver) {
    SensorArray array = SensorArray.uniformLine(32, 0.5, 1, null);
    ArrayScene scene =
        new ArrayScene(
            array,
            new double[] {-2, 3, 50},
            0,
            array.fullGrid(64),
            ArrayScene.Signals.independent(10),
            20);
    Recipe recipe =
        Recipes.of(
            "model: {type: doa, sensors: 32, spacing_wavelengths: 0.5, phase_sign: 1, grid_points:"
                + " 64}",
            "solver=" + solver);

    for (int i = 0; i < 10; i++) {
      Frame frame = scene.draw(1, i).frame();
      assertThat(
              Ospa.degrees(
                  Recipes.solve(recipe, frame, Directions.class).anglesDeg(),
                  frame.truth().anglesDeg(),
                  false))
          .isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {prior: {c: 2}}                                            | solver.prior would be ignored under schedule: adaptive
          {schedule: paper, goal: detect}                            | solver.goal would be ignored
          {goal: reconstruct, false_alarm: 0.1}                      | solver.false_alarm would be ignored
          {algorithm: bsbl-bo, schedule: paper}                      | solver.schedule would be ignored
          {algorithm: oracle, tolerance: 0.1}                        | solver.tolerance would be ignored
          {algorithm: doa-sbl, max_active: 2, component_snr_db: 3}   | solver.component_snr_db would be ignored
          {noise_variance: 1, noise_prior: {shape: 1}}               | solver.noise_prior would be ignored
          """)
  void aKeyThatWouldBeIgnoredIsAnError(String solver, String message) {
    assertThatThrownBy(() -> Recipes.of("model: {type: linear, rows: 2}", "solver=" + solver))
        .hasMessageContaining(message);
  }
}

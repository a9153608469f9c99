package org.fbsbl.solver.fault;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scene;
import org.fbsbl.model.channel.Multipath;
import org.fbsbl.model.linear.LinearModel;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.Observation;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A faulty channel or linear frame, against the same frame without its fault. */
class ReconstructionTroublesTest {
  private static final int FRAMES = 60;
  private static final String BAND = "frequencies_hz: {start: -10e6, step: 312500, count: 64}";
  private static final String CHANNEL =
      "type: channel, antennas: 3, clusters: 3, delay_range_s: [100e-9, 600e-9], snr_db: 28, "
          + BAND;
  private static final String LINEAR =
      "type: linear, rows: 60, block_size: 4, active_blocks: 3, snr_db: 25";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          channel | {zero_rows: [0, 1, 2, 3, 32, 61, 62, 63]} | [0, 1, 2, 3, 32, 61, 62, 63]
          channel | {dead_rows: [0, 1, 2, 3, 32, 61, 62, 63]} | [0, 1, 2, 3, 32, 61, 62, 63]
          channel | {jammed_rows: [28], jammer_db: 25}        | [28]
          channel | {noisy_rows: [10, 11, 40], noisy_db: 25}  | [10, 11, 40]
          channel | {inverted_rows: [20]}                     | [20]
          channel | {baseline_db: 6}                          | []
          channel | {}                                        | []
          linear  | {baseline_db: 13}                         | []
          linear  | {jammed_rows: [5, 33], baseline_db: 5}    | [5, 33]
          linear  | {jammed_rows: [5, 33], jammer_db: 10, baseline_db: -5} | [5, 33]
          linear  | {neighbour_correlation: 0.8}              | []
          linear  | {}                                        | []
          """)
  void aFaultCostsLittleAndIsNamed(String model, String faults, String rows) {
    String keys = model.equals("channel") ? CHANNEL : LINEAR;
    Scene faulty = Scenes.of("{" + keys + ", faults: " + faults + "}", 3);
    Recipe recipe = recipe(faulty);

    assertThat(nmseDb(recipe, faulty))
        .isLessThan(nmseDb(recipe, Scenes.of("{" + keys + "}", 3)) + 3);
    assertThat(
            IntStream.range(0, FRAMES)
                .filter(
                    i ->
                        Arrays.toString(
                                Recipes.estimate(recipe, faulty.draw(3, i).frame()).suspectRows())
                            .equals(rows))
                .count())
        .isGreaterThanOrEqualTo(FRAMES * 9 / 10);
  }

  @ParameterizedTest
  @CsvSource({"1, 22", "4, 15"})
  void guardBandsThatHoldNoiseDoAsWellAsZeros(int antennas, int snrDb) {
    String keys =
        "{type: channel, clusters: 4, delay_range_s: [100e-9, 600e-9], "
            + BAND
            + ", antennas: "
            + antennas
            + ", snr_db: "
            + snrDb;
    Scene dead = Scenes.of(keys + ", faults: {dead_rows: [0, 1, 2, 3, 61, 62, 63]}}", 3);

    assertThat(nmseDb(recipe(dead), dead))
        .isLessThan(
            nmseDb(
                    recipe(dead),
                    Scenes.of(keys + ", faults: {zero_rows: [0, 1, 2, 3, 61, 62, 63]}}", 3))
                + 3);
  }

  @Test
  void aNoisyAntennaSpoilsOnlyItselfAndADeadOneIsNamed() {
    Scene scene = Scenes.of("{" + CHANNEL + ", faults: {noisy_columns: [1], noisy_db: 25}}", 3);
    Recipe recipe = recipe(scene);
    Frame frame = scene.draw(3, 0).frame();
    Matrix y = frame.y().withRows(64);
    y.setBlock(0, 2, y.minus(frame.truth().channel().withRows(64)).columnRange(2, 1));

    Estimate estimate = Recipes.estimate(recipe, Frame.of(y, Frame.Truth.NONE));

    assertThat(estimate.suspectColumns()).containsExactly(1, 2);
    Matrix error =
        ((Multipath) recipe.model().interpret(estimate))
            .channel()
            .minus(frame.truth().channel().withRows(64));
    assertThat(error.columnEnergies()[0] / 64).isLessThan(0.2 * scene.draw(3, 0).noiseVariance());
  }

  @Test
  void aGivenCovarianceGivesGeneralizedLeastSquares() {
    Random random = new Random(1);
    Matrix root = Matrices.gaussian(random, 12, 12, true);
    Matrix covariance = root.gram();
    Matrix phi = Matrices.gaussian(random, 12, 3, true);
    Matrix y = Matrices.gaussian(random, 12, 2, true);
    Matrix weighted = Matrices.slowInverse(covariance).times(phi);

    Estimate estimate =
        Fbsbl.using(Algorithm.ORACLE)
            .withNoiseCovariance(covariance)
            .solve(Dictionary.of(phi), Observation.of(y).withTrueSupport(0, 1, 2));

    assertThat(estimate.noiseModel()).isEqualTo(NoiseModel.GIVEN);
    assertThat(
            Matrices.relativeError(
                estimate.weights(),
                Matrices.slowInverse(weighted.adjointTimes(phi)).times(weighted.adjointTimes(y))))
        .isLessThan(1e-8);
  }

  private static Recipe recipe(Scene scene) {
    return scene
        .dictionary()
        .map(
            phi ->
                new Recipe(
                    new LinearModel.Shared(Dictionary.of(phi).inBlocksOf(4)), Fbsbl.defaults()))
        .orElseGet(
            () ->
                Recipes.of("model: {type: channel, delay_range_s: [80e-9, 800e-9], " + BAND + "}"));
  }

  private static double nmseDb(Recipe recipe, Scene scene) {
    return 10
        * Math.log10(
            IntStream.range(0, FRAMES)
                .mapToObj(i -> scene.draw(3, i).frame())
                .mapToDouble(
                    frame -> Recipes.solve(recipe, frame, Recovery.class).nmse(frame.truth()))
                .average()
                .orElseThrow());
  }
}

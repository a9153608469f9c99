package org.fbsbl.solver.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scene;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.noise.RowNoise;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long frames, which are solved on a root of Y Yᴴ. */
class CondensedTest {
  private static final String ARRAY =
      "type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1";
  private static final Recipe RECIPE = Recipes.of("model: {" + ARRAY + "}");
  private static final int FRAMES = 40;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theRootKeepsTheCovarianceAndGivesTheSamplesBack(boolean complex) {
    Random random = new Random(1);
    Matrix y =
        Matrices.gaussian(random, 5, 5, complex).times(Matrices.gaussian(random, 5, 3001, complex));
    Condensed condensed = Condensed.of(y, false).orElseThrow();
    Matrix filter = Matrices.gaussian(random, 2, 5, complex);
    Matrix offset = Matrices.gaussian(random, 2, 1, complex);

    assertThat(
            Matrices.relativeError(
                condensed.columns().adjoint().gram(), Matrices.slowProduct(y, y.adjoint())))
        .isLessThan(1e-10);
    assertThat(
            Matrices.relativeError(
                condensed.bySnapshot(
                    filter
                        .times(condensed.columns())
                        .minus(offset.times(condensed.constant().adjoint()))),
                filter.times(y).minus(offset.times(RowNoise.ones(y.columns()).adjoint()))))
        .isLessThan(1e-9);
  }

  @Test
  void theAmplitudesAreThoseThatWereSent() {
    Scene.Draw draw = scene("angles_deg: [-20, 25], powers_db: [0, -3], snr_db: 40").draw(1, 0);
    Estimate estimate = Recipes.estimate(RECIPE, draw.frame());

    assertThat(estimate.components()).hasSize(2);
    // Least squares leaves σ² / N for each source: √(2 × 1.5e-4 / 1.5) = 0.0141.

    assertThat(
            Matrices.relativeError(
                Matrix.beside(
                    2000,
                    estimate.components().stream()
                        .map(source -> source.weights().adjoint())
                        .toList()),
                draw.amplitudes().adjoint()))
        .isLessThan(0.015);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          phase_error_deg: 0          | []  | WHITE
          offset_db: -2               | []  | WHITE
          dead_rows: [5]              | [5] | WHITE
          zero_rows: [2]              | [2] | WHITE
          noisy_rows: [3]             | [3] | WHITE
          inverted_rows: [0]          | [0] | WHITE
          jammed_rows: [1]            | [1] | WHITE
          noise_spread_db: 6          | []  | UNEQUAL
          neighbour_correlation: 0.7  | []  | DIFFUSE
          zero_columns: [7]           | []  | WHITE
          noisy_columns: [4], noisy_db: 50 | [] | WHITE
          """)
  @Tag("slow")
  void faultsShowAsInAShortFrame(String fault, String rows, NoiseModel noise) {
    Scene scene = scene("angles_deg: [-20, 25], snr_db: 25, faults: {" + fault + "}");
    List<Estimate> estimates =
        IntStream.range(0, FRAMES)
            .mapToObj(i -> Recipes.estimate(RECIPE, scene.draw(1, i).frame()))
            .toList();

    assertThat(estimates)
        .filteredOn(
            estimate -> isRight(((Directions) RECIPE.model().interpret(estimate)).anglesDeg()))
        .hasSizeGreaterThanOrEqualTo(38);
    assertThat(estimates)
        .filteredOn(
            estimate ->
                Arrays.toString(estimate.suspectRows()).equals(rows)
                    && estimate.noiseModel() == noise)
        .hasSizeGreaterThanOrEqualTo(36);
  }

  @ParameterizedTest
  @ValueSource(strings = {"glitches: 1, glitch_db: 20", "clip: 2", "zero_columns: [7]"})
  void singleBadSamplesKeepAFrameAsItCame(String fault) {
    Matrix y =
        scene("angles_deg: [-20], snr_db: 25, faults: {" + fault + "}")
            .draw(1, 0)
            .frame()
            .y()
            .withRows(8);

    assertThat(Condensed.of(y, true)).isEmpty();
    assertThat(Condensed.of(y, false)).isPresent();
  }

  private static boolean isRight(double[] angles) {
    double[] sorted = Arrays.stream(angles).sorted().toArray();
    return sorted.length == 2 && Math.abs(sorted[0] + 20) < 0.5 && Math.abs(sorted[1] - 25) < 0.5;
  }

  private static Scene scene(String keys) {
    return Scenes.of("{" + ARRAY + ", snapshots: 2000, " + keys + "}", 1);
  }
}

package org.fbsbl.solver.wideband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.doa.Spectra;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.testing.Bound;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Rig;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steady sources in many bands, against the statistical limits and under faults. */
class WidebandTest {
  private static final int BANDS = 12;
  private static final String FREQUENCIES =
      "speed_m_s: 343, phase_sign: 1, frequencies_hz: {start: 500, step: 500, count: 12}";

  /** It aliases from 2.1 kHz on. */
  private static final String LINE =
      "type: doa, positions_m: [0, 0.08, 0.16, 0.24, 0.32, 0.4], " + FREQUENCIES;

  private static Scene scene(String rest) {
    return Scenes.of("{" + LINE + ", jitter_deg: 5, " + rest + "}", 1);
  }

  private static Recipe recipe(String... overrides) {
    return Recipes.of("model: {" + LINE + "}", overrides);
  }

  @ParameterizedTest
  @CsvSource({"20, 20, false", "1, 28, false", "20, 25, true", "10, 14, false"})
  void sourcesReachTheBoundThoughMostBandsAlias(int snapshots, double snrDb, boolean coherent) {
    Scene scene =
        scene(
            "angles_deg: [-30, 10], snapshots: "
                + snapshots
                + ", snr_db: "
                + snrDb
                + ", coherent: "
                + coherent);
    Recipe recipe = recipe();
    int right = 0;
    int covered = 0;
    double squaredError = 0;
    double bound = 0;
    for (int frame = 0; frame < 150; frame++) {
      Scene.Draw draw = scene.draw(1, frame);
      Bearings found = Recipes.solve(recipe, draw.frame(), Spectra.class).bearings();
      if (found.places().size() == 2) {
        right++;
        Matrix covariance = cramerRao(draw);
        for (int i = 0; i < 2; i++) {
          int k = found.places().get(i).azimuthDeg() < -10 ? 0 : 1;
          double error = found.places().get(i).azimuthDeg() - draw.frame().truth().anglesDeg()[k];
          squaredError += error * error;
          bound += covariance.re(k, k);
          covered += Math.abs(error) < 1.96 * found.deviations().get(i).azimuthDeg() ? 1 : 0;
        }
      }
    }
    assertThat(right).isGreaterThanOrEqualTo(144);
    assertThat(Math.sqrt(squaredError / bound)).isLessThan(1.2);
    assertThat(covered / 2.0 / right).isBetween(0.9, 0.99);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20})
  void noiseGivesTheFalseAlarmsThatWereAskedFor(int snapshots) {
    Scene scene = scene("angles_deg: [], snr_db: 0, snapshots: " + snapshots);
    Recipe recipe = recipe("solver.false_alarm=0.05");
    long alarms =
        IntStream.range(0, 600)
            .filter(i -> !Recipes.estimate(recipe, scene.draw(1, i).frame()).components().isEmpty())
            .count();
    assertThat(alarms / 600.0).isBetween(0.025, 0.1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "noisy_rows: [2] | NOISY_ROW | WHITE",
        "dead_rows: [4] | DEAD_ROW | WHITE",
        "zero_rows: [0] | DEAD_ROW | WHITE",
        "inverted_rows: [1] | INVERTED_ROW | WHITE",
        "glitches: 1 | GLITCHED_ROW | WHITE",
        "missing: 0.02 | | WHITE",
        "phase_error_deg: 8 | | WHITE",
        "noise_spread_db: 8 | | UNEQUAL",
        "diffuse_db: 10 | | DIFFUSE"
      })
  @Tag("slow")
  void faultsAddNoSources(String fault, Finding.Kind kind, NoiseModel noise) {
    Scene scene =
        scene(
            "angles_deg: [-30, 10], powers_db: [0, -6], snapshots: 30, snr_db: 30, faults: {"
                + fault
                + "}");
    Recipe recipe = recipe("model.missing=skip");
    int right = 0;
    for (int i = 0; i < 30; i++) {
      Frame frame = scene.draw(1, i).frame();
      Estimate estimate = Recipes.estimate(recipe, frame);
      boolean named =
          kind == null
              ? estimate.findings().isEmpty()
              : estimate.findings().stream().anyMatch(finding -> finding.kind() == kind);
      right +=
          named
                  && estimate.noiseModel() == noise
                  && estimate.components().size() == 2
                  && recipe.model().interpret(estimate).ospaDeg(frame.truth()) < 1.5
              ? 1
              : 0;
    }
    assertThat(right).isGreaterThanOrEqualTo(27);
  }

  @Test
  void powersAreMeansOverTheBandsAndTheCountCanBeCapped() {
    Scene.Draw draw =
        scene("angles_deg: [-30, 10], powers_db: [0, -6], snapshots: 30, snr_db: 50").draw(1, 0);
    Estimate estimate = Recipes.estimate(recipe(), draw.frame());
    Spectra found = (Spectra) recipe().model().interpret(estimate);
    for (int band = 0; band < BANDS; band++) {
      assertThat(
              found
                  .amplitudes()
                  .get(1)
                  .rowRange(band, 1)
                  .minus(draw.amplitudes().rowRange(2 * band + 1, 1))
                  .norm())
          .isLessThan(0.1);
    }
    assertThat(estimate.noiseVariance())
        .isCloseTo(draw.noiseVariance(), within(0.1 * draw.noiseVariance()));
    assertThat(
            Recipes.solve(recipe("solver.max_active=1"), draw.frame(), Spectra.class)
                .bearings()
                .places())
        .singleElement()
        .satisfies(place -> assertThat(place.azimuthDeg()).isLessThan(-20));
    assertThat(
            Recipes.solve(recipe("model.range_deg=[0, 60]"), draw.frame(), Spectra.class)
                .bearings()
                .places())
        .singleElement()
        .satisfies(place -> assertThat(place.azimuthDeg()).isPositive());
  }

  @Test
  void missingSamplesDoNotLowerThePowers() {
    Frame frame =
        scene("angles_deg: [10], snapshots: 100, snr_db: 40, faults: {missing: 0.1}")
            .draw(1, 0)
            .frame();

    Spectra found = Recipes.solve(recipe("model.missing=skip"), frame, Spectra.class);

    assertThat(found.unbiasedPowersDb()).containsExactly(new double[] {0}, within(0.4));
    assertThat(StatUtils.mean(found.bandPowers().get(0))).isCloseTo(1, within(0.1));
  }

  @Test
  void aFrameWithoutAWholeSnapshotIsRejected() {
    Matrix y =
        scene("angles_deg: [10], snapshots: 30, snr_db: 40")
            .draw(1, 0)
            .frame()
            .y()
            .withRows(6 * BANDS);
    IntStream.range(0, 30 * BANDS).forEach(i -> y.set(i / 30 * 6 + i % 6, i % 30, Double.NaN, 0));

    assertThatThrownBy(
            () -> Recipes.estimate(recipe("model.missing=skip"), Frame.of(y, Frame.Truth.NONE)))
        .hasMessageContaining("lacks a sample");
  }

  @Test
  void aFrameThatIsCutShortKeepsWhatItHas() {
    Estimate estimate =
        Recipes.estimate(
            recipe("solver.max_iterations=2"),
            scene("angles_deg: [-40, 0, 35], snapshots: 30, snr_db: 40").draw(1, 0).frame());

    assertThat(estimate.components()).isNotEmpty();
    assertThat(estimate.converged()).isFalse();
  }

  @Test
  void aNearSourceGetsThreeCoordinates() {
    String array =
        "type: doa, "
            + FREQUENCIES.replace("count: 12", "count: 4")
            + ", positions_m: "
            + Arrays.deepToString(
                Arrays.stream(Rig.ball()).map(p -> MathArrays.scale(0.3, p)).toArray());
    Frame frame =
        Scenes.of(
                "{"
                    + array
                    + ", angles_deg: [170], elevations_deg: [-25], distances_m: [0.7], snapshots:"
                    + " 10, snr_db: 40}",
                1)
            .draw(1, 0)
            .frame();
    assertThat(
            Recipes.solve(
                    Recipes.of(
                        "model: {"
                            + array
                            + ", elevation_range_deg: [-90, 90], distance_range_m: [0.4, .inf]}"),
                    frame,
                    Spectra.class)
                .bearings()
                .places())
        .singleElement()
        .satisfies(
            place -> {
              assertThat(place.degreesTo(new Place(170, -25, 1))).isLessThan(0.3);
              assertThat(place.distanceM()).isCloseTo(0.7, within(0.03));
            });
  }

  @Test
  void theLimitsOnTheCountAndTheStepsHold() {
    Frame frame = scene("angles_deg: [-30, 10], snapshots: 30, snr_db: 30").draw(1, 0).frame();

    assertThat(Recipes.solve(recipe("solver.min_active=3"), frame, Spectra.class).logEvidences())
        .satisfies(
            evidence ->
                assertThat(Arrays.stream(evidence).map(Math::signum).toArray())
                    .containsExactly(1, 1, -1));
    assertThat(Recipes.estimate(recipe("solver.max_iterations=1"), frame).converged()).isFalse();
    assertThat(recipe("solver.goal=reconstruct").warnings())
        .anyMatch(warning -> warning.startsWith("solver.goal has no effect"));
  }

  @Test
  void aDropoutDoesNotTurnANoisySensorIntoGlitches() {
    Matrix y =
        scene(
                "angles_deg: [-30], snapshots: 30, snr_db: 20, faults: {noisy_rows: [2], noisy_db:"
                    + " 35}")
            .draw(1, 0)
            .frame()
            .y()
            .withRows(6 * BANDS);
    IntStream.range(0, BANDS).forEach(band -> y.set(6 * band + 2, 4, 0, 0));

    assertThat(Recipes.estimate(recipe(), Frame.of(y, Frame.Truth.NONE)).findings())
        .extracting(Finding::kind)
        .containsExactly(Finding.Kind.NOISY_ROW);
  }

  @Test
  void silenceHasNoSource() {
    assertThat(
            Recipes.estimate(recipe(), Frame.of(Matrix.zeros(6 * BANDS, 5, true), Frame.Truth.NONE))
                .components())
        .isEmpty();
  }

  /** The bands' information adds up. */
  private static Matrix cramerRao(Scene.Draw draw) {
    List<double[]> truth =
        Arrays.stream(draw.frame().truth().anglesDeg())
            .mapToObj(angle -> new double[] {angle})
            .toList();
    Matrix sum = Matrix.zeros(2, 2, false);
    for (int band = 0; band < BANDS; band++) {
      double spacing = 0.08 * 500 * (band + 1) / 343;
      Function<double[], Matrix> response =
          at ->
              Phasors.of(
                  Phasors.unitGains(6),
                  n -> 2 * Math.PI * spacing * n * Math.sin(Math.toRadians(at[0])));
      sum =
          sum.minus(
              Bound.information(
                      response,
                      truth,
                      draw.amplitudes().rowRange(2 * band, 2),
                      draw.noiseVariance())
                  .scaled(-1));
    }
    return Matrices.slowInverse(sum);
  }
}

package org.fbsbl.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.channel.ChannelModel;
import org.fbsbl.model.channel.Multipath;
import org.fbsbl.model.channel.Subcarriers;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Signs, units and ranges, against signals written out from the manual's formulas. */
class ConventionsTest {
  private static final String PAPER = "\nsolver: {schedule: paper}";

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aCalibratedLineGivesTheAngleAndWhatOneSensorSees(int sign, @TempDir Path folder)
      throws IOException {
    Matrix gains = Matrices.gaussian(new Random(1), 12, 1, true);
    Cli.save(gains, folder.resolve("gains.npy"));
    Recipe recipe =
        Recipes.of(
            "model: {type: doa, sensors: 12, spacing_wavelengths: 0.5, range_deg: [30, 90]}"
                + PAPER,
            "model.phase_sign=" + sign,
            "model.calibration=" + folder.resolve("gains.npy"));
    Matrix y = Phasors.of(gains, n -> sign * Math.PI * n * 0.5 + 1).scaled(10);

    Directions found = Recipes.solve(recipe, Frame.of(y, Frame.Truth.NONE), Directions.class);

    assertThat(found.anglesDeg()[0]).isCloseTo(30, within(1e-6));
    assertThat(found.arrivals().powersDb()[0]).isCloseTo(20, within(1e-4));
    assertThat(found.arrivals().amplitudes().im(0, 0)).isCloseTo(10 * Math.sin(1), within(1e-4));
  }

  @Test
  void aPlaneMeasuresAnglesFromItsXAxis() {
    Recipe recipe =
        Recipes.of(
            "model: {type: doa, positions_m: [[0, 0], [0.04, 0], [0, 0.04], [0.05, 0.06]],"
                + " frequency_hz: 3430, speed_m_s: 343, phase_sign: 1, range_deg: [120, 480]}"
                + PAPER);
    double[][] positions = {{0, 0}, {0.4, 0}, {0, 0.4}, {0.5, 0.6}};
    Matrix y =
        Phasors.of(
            Phasors.unitGains(4),
            n -> 2 * Math.PI * (-0.5 * positions[n][0] + Math.sqrt(0.75) * positions[n][1]));

    Directions found = Recipes.solve(recipe, Frame.of(y, Frame.Truth.NONE), Directions.class);

    assertThat(found.anglesDeg()[0]).isCloseTo(120, within(1e-6));
  }

  @Test
  void aChannelIsEvaluatedAtItsOutputFrequencies() {
    Recipe recipe =
        Recipes.of(
            "model: {type: channel, frequencies_hz: {start: 5.2e9, step: 1e6, count: 32},"
                + " output_frequencies_hz: [5.2005e9], delay_range_s: [101e-9, 601e-9]}"
                + PAPER);
    Matrix y = Phasors.of(Phasors.unitGains(32), n -> -2 * Math.PI * (5.2e9 + n * 1e6) * 101e-9);

    Multipath found = Recipes.solve(recipe, Frame.of(y, Frame.Truth.NONE), Multipath.class);

    assertThat(found.arrivals().coordinates(0)[0]).isCloseTo(101e-9, within(1e-15));
    assertThat(found.channel().im(0, 0))
        .isCloseTo(Math.sin(-2 * Math.PI * 5.2005e9 * 101e-9), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cluster_taps: 3",
        "output_frequencies_hz: {start: 2.4123e9, step: 0.5e6, count: 63}"
      })
  void aPathAtTheEndOfTheRangeKeepsItsPhase(String more) {
    Recipe recipe =
        Recipes.of(
            "model: {type: channel, frequencies_hz: {start: 2.4123e9, step: 1e6, count: 32},"
                + " delay_range_s: [0, 1e-6], "
                + more
                + "}");
    ChannelModel model = (ChannelModel) recipe.model();
    Random random = new Random(1);

    for (int i = 0; i < 20; i++) {
      Matrix y =
          Matrices.plus(
              model.continuum().manifold().response(0),
              Matrices.gaussian(random, 32, 1, true).scaled(0.05));
      Matrix channel =
          Recipes.solve(recipe, Frame.of(y, Frame.Truth.NONE), Multipath.class).channel();
      assertThat(Matrices.relativeError(channel, model.output().response(0))).isLessThan(0.05);
    }
  }

  @Test
  void aPlaneWrapsHoweverSmallItIs() {
    Recipe recipe =
        Recipes.of(
            "model: {type: doa, positions_m: [[0.04, 0], [0, 0.04], [-0.04, 0]], frequency_hz: 300,"
                + " speed_m_s: 343, phase_sign: 1}");
    Matrix y = ((DoaModel) recipe.model()).array().manifold().response(Math.toRadians(178));

    assertThat(Recipes.solve(recipe, Frame.of(y, Frame.Truth.NONE), Directions.class).anglesDeg())
        .containsExactly(new double[] {178}, within(0.01));
  }

  @Test
  void theUnambiguousDelayFollowsTheCommonSpacing() {
    assertThat(new Subcarriers(new double[] {9e6, 1e6, 3e6, 6e6}).unambiguousDelay())
        .isCloseTo(1e-6, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sensors: 8, spacing_wavelengths: 0.5                                                   | false
          sensors: 8, spacing_wavelengths: 0.7                                                   | true
          sensors: 8, spacing_wavelengths: 1, range_deg: [-25, 25]                               | false
          positions_m: [0, 0.5, 2, 3], frequency_hz: 1, speed_m_s: 1                             | false
          positions_m: [[0, 0], [0.4, 0], [0, 0.4], [0.4, 0.4]], frequency_hz: 1, speed_m_s: 1   | false
          positions_m: [[0, 0], [0.4, 0], [0.8, 0], [1.2, 0]], frequency_hz: 1, speed_m_s: 1     | true
          """)
  void aliasingWithinTheRangeIsWarnedOf(String array, boolean aliases) {
    assertThat(Recipes.of("model: {type: doa, phase_sign: 1, " + array + "}").model().warnings())
        .hasSize(aliases ? 1 : 0);
  }
}

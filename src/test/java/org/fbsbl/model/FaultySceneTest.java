package org.fbsbl.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.config.UsageException;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scene.Draw;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each key of {@code scene.faults} against its definition. */
class FaultySceneTest {
  private static final String LINE =
      "type: doa, spacing_wavelengths: 0.25, phase_sign: 1, angles_deg: [10, 40], ";
  private static final String LONG = LINE + "sensors: 6, snapshots: 4000, snr_db: 20";
  private static final String QUIET = LINE + "sensors: 2000, snapshots: 1, snr_db: 250";
  private static final String REAL =
      "type: linear, rows: 6, active_blocks: 2, snapshots: 50, snr_db: 20";
  private static final String CHANNEL =
      "type: channel, frequencies_hz: {start: 0, step: 1e6, count: 6}, clusters: 2, antennas: 4,"
          + " snr_db: 20";

  @ParameterizedTest
  @ValueSource(strings = {LONG, REAL, CHANNEL})
  void faultsLeaveTheTruthAndTheKindOfNumbers(String keys) {
    Draw sound = Scenes.of("{" + keys + "}", 1).draw(1, 0);
    Draw faulty =
        draw(
            keys,
            "noisy_rows: [0], dead_rows: [1], zero_rows: [2], inverted_rows: [3], jammed_rows: [4],"
                + " noisy_columns: [0], zero_columns: [1], noise_spread_db: 6, gain_error_db: 1,"
                + " neighbour_correlation: 0.5, offset_db: 0, baseline_db: 0, glitches: 2, clip: 2,"
                + " missing: 0.1");

    assertThat(faulty).usingRecursiveComparison().ignoringFields("frame.y").isEqualTo(sound);
    assertThat(samples(faulty).isComplex()).isEqualTo(samples(sound).isComplex());
    assertThat(added(keys, "").norm()).isLessThan(1e-12);
  }

  @Test
  void noisyRowsAndColumnsAreLouderByTheirLevel() {
    assertThat(noiseLevelsDb(draw(LONG, "noisy_rows: [3]")))
        .containsExactly(new double[] {0, 0, 0, 20, 0, 0}, within(0.3));
    Draw draw =
        draw(LINE + "sensors: 4000, snapshots: 3, snr_db: 20", "noisy_columns: [1], noisy_db: 13");
    assertThat(rowLevelsDb(noise(draw).adjoint(), draw.noiseVariance()))
        .containsExactly(new double[] {0, 13, 0}, within(0.3));
  }

  @Test
  void aDeadRowLosesItsSignalAndAnInvertedOneGetsItsNegative() {
    Matrix lost = draw(LONG, "").signal().withRowsScaled(new double[] {0, -1, 0, 0, -2, 0});

    assertThat(added(LONG, "dead_rows: [1], inverted_rows: [4]").minus(lost).norm())
        .isLessThan(1e-10);
  }

  @Test
  void zerosAreExactWhateverElseIsAdded() {
    Matrix y = samples(draw(CHANNEL, "zero_rows: [0, 5], zero_columns: [2], baseline_db: 0"));

    assertThat(zeros(y.rowEnergies())).containsExactly(0, 5);
    assertThat(zeros(y.columnEnergies())).containsExactly(2);
  }

  @Test
  void aJammerIsOneToneAtItsLevel() {
    Matrix added = added(LONG, "jammed_rows: [2]");
    Matrix tone = added.rowRange(2, 1).adjoint();
    Matrix lagged = tone.rowRange(0, 3999).adjointTimes(tone.rowRange(1, 3999));

    assertThat(overSignalDb(tone, LONG)).isCloseTo(20, within(1e-9));
    assertThat(tone.norm()).isCloseTo(added.norm(), within(1e-9));
    assertThat(lagged.norm() / 3999).isCloseTo(meanPower(tone), within(1e-6));
    assertThat(overSignalDb(added(REAL, "jammed_rows: 2, jammer_db: 7").rowRange(2, 1), REAL))
        .isCloseTo(7, within(1e-9));
  }

  @Test
  void noiseLevelsSpreadEvenlyInTheSameOrderInEachFrame() {
    Scene scene = scene(LONG, "noise_spread_db: 10");
    double[] levels = noiseLevelsDb(scene.draw(1, 0));

    assertThat(noiseLevelsDb(scene.draw(1, 1))).containsExactly(levels, within(0.4));
    assertThat(Arrays.stream(levels).sorted().toArray())
        .isNotEqualTo(levels)
        .containsExactly(new double[] {-5, -3, -1, 1, 3, 5}, within(0.3));
  }

  @Test
  void neighboursShareNoiseAsAnAutoregression() {
    Matrix covariance = noiseCovariance(draw(LONG, "neighbour_correlation: 0.7"));

    for (int lag = 0; lag < 5; lag++) {
      assertThat(covariance.re(1, 1 + lag)).isCloseTo(Math.pow(0.7, lag), within(0.05));
    }
  }

  @Test
  void aDiffuseFieldHasTheCoherenceOfASinc() {
    Matrix covariance = noiseCovariance(draw(LONG, "diffuse_db: 10"));

    assertThat(covariance.rowRange(0, 1).columnRange(0, 4).rowMajorRe())
        .containsExactly(new double[] {11, 20 / Math.PI, 0, -20 / (3 * Math.PI)}, within(0.5));
  }

  @Test
  void fixedErrorsHaveTheirDeviationsAndAreTheGainsOfEveryFrame() {
    Scene scene = scene(QUIET, "phase_error_deg: 10, gain_error_db: 2");
    Matrix gains = scene.gainErrors().orElseThrow();

    assertThat(deviation(phasesDeg(gains))).isCloseTo(10, within(0.5));
    assertThat(deviation(rowLevelsDb(gains, 1))).isCloseTo(2, within(0.1));
    for (int frame = 0; frame < 2; frame++) {
      Draw draw = scene.draw(1, frame);
      assertThat(samples(draw).minus(Gains.applied(gains, draw.signal())).norm()).isLessThan(1e-6);
    }
  }

  @Test
  void errorsPerFrameAreIndependent() {
    Scene scene = scene(QUIET, "phase_error_deg: 10, errors_per_frame: true");
    double[] first = phaseErrorsDeg(scene.draw(1, 0));
    double[] second = phaseErrorsDeg(scene.draw(1, 1));

    assertThat(scene.gainErrors()).isEmpty();
    assertThat(deviation(first)).isCloseTo(10, within(0.5));
    assertThat(StatUtils.varianceDifference(first, second, 0)).isCloseTo(200, within(20.0));
  }

  @Test
  void offsetsAreConstantInEachRowAndKeepTheirPattern() {
    Matrix first = added(LONG, "offset_db: -3");
    Matrix later =
        samples(scene(LONG, "offset_db: -3").draw(1, 1)).minus(samples(scene(LONG, "").draw(1, 1)));

    assertThat(overSignalDb(first, LONG)).isCloseTo(-3, within(1e-9));
    assertThat(first.columnRange(0, 1).minus(first.columnRange(7, 1)).norm()).isLessThan(1e-12);
    assertThat(first.rowRange(0, 1).minus(first.rowRange(1, 1)).norm()).isGreaterThan(1);
    assertThat(first.scaled(later.norm() / first.norm()).minus(later).norm()).isLessThan(1e-9);
  }

  @Test
  void aBaselineIsOneConstant() {
    double height = Math.sqrt(10 * meanPower(draw(REAL, "").signal()));

    assertThat(added(REAL, "baseline_db: 10").rowMajorRe())
        .containsOnly(new double[] {height}, within(1e-12));
  }

  @Test
  void glitchesHitSoManySamplesAtTheirLevel() {
    double height = 100 * Math.sqrt(meanPower(draw(REAL, "").signal()));

    assertThat(
            Arrays.stream(added(REAL, "glitches: 3").rowMajorRe())
                .map(Math::abs)
                .filter(size -> size > 1e-9)
                .toArray())
        .containsExactly(new double[] {height, height, height}, within(1e-9));
    assertThat(overSignalDb(added(CHANNEL, "glitches: 24, glitch_db: 25"), CHANNEL))
        .isCloseTo(25, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {REAL, CHANNEL})
  void clippingLimitsEachPart(String keys) {
    Matrix sound = samples(draw(keys, ""));
    Matrix clipped = samples(draw(keys, "clip: 0.8"));
    double limit = 0.8 * Math.sqrt(meanPower(sound) / (sound.isComplex() ? 2 : 1));

    assertThat(clipped.rowMajorRe())
        .containsExactly(limited(sound.rowMajorRe(), limit), within(1e-12));
    assertThat(clipped.rowMajorIm())
        .containsExactly(limited(sound.rowMajorIm(), limit), within(1e-12));
  }

  @Test
  void aShareOfTheSamplesIsMissing() {
    double[] parts = samples(draw(LONG, "missing: 0.05")).rowMajorIm();

    assertThat((double) Arrays.stream(parts).filter(Double::isNaN).count() / parts.length)
        .isCloseTo(0.05, within(0.005));
  }

  @Test
  void sourcesHaveTheirPowersAndTheSnrCountsTheirSum() {
    Draw draw = draw(LONG + ", powers_db: [10, -20]", "");

    assertThat(rowLevelsDb(draw.amplitudes(), 1))
        .containsExactly(new double[] {10, -20}, within(0.3));
    assertThat(draw.noiseVariance()).isCloseTo(6 * 10.01 / 100, within(1e-12));
    assertThatThrownBy(() -> draw(LONG + ", powers_db: [0]", ""))
        .hasMessageContaining("one for each of 2 angles");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dead_rows: [6] | dead_rows: expected a whole number from 0 to 5",
        "diffuse_db: 10 | only a doa scene",
        "phase_error_deg: 5 | real frames have no phase",
        "noisy_db: 10 | without noisy_rows or noisy_columns",
        "missing: 5 | missing: expected a number from 0 to 1",
        "glitch: 1 | unknown key scene.faults.glitch"
      })
  void mistakesAreNamed(String faults, String message) {
    assertThatThrownBy(() -> scene(REAL, faults))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  private static Scene scene(String keys, String faults) {
    return Scenes.of("{" + keys + ", faults: {" + faults + "}}", 1);
  }

  private static Draw draw(String keys, String faults) {
    return scene(keys, faults).draw(1, 0);
  }

  private static Matrix samples(Draw draw) {
    return Matrix.ofRowMajor(draw.signal().rows(), draw.frame().y().re(), draw.frame().y().im());
  }

  /** What the faults add to the sound frame. */
  private static Matrix added(String keys, String faults) {
    return samples(draw(keys, faults)).minus(samples(Scenes.of("{" + keys + "}", 1).draw(1, 0)));
  }

  private static Matrix noise(Draw draw) {
    return samples(draw).minus(draw.signal());
  }

  private static Matrix noiseCovariance(Draw draw) {
    return noise(draw).adjoint().gram().scaled(1 / draw.noiseVariance() / draw.signal().columns());
  }

  private static double[] noiseLevelsDb(Draw draw) {
    return rowLevelsDb(noise(draw), draw.noiseVariance());
  }

  private static double[] rowLevelsDb(Matrix samples, double reference) {
    return Arrays.stream(samples.rowEnergies())
        .map(energy -> 10 * Math.log10(energy / samples.columns() / reference))
        .toArray();
  }

  private static double overSignalDb(Matrix samples, String keys) {
    return 10 * Math.log10(meanPower(samples) / meanPower(draw(keys, "").signal()));
  }

  private static double meanPower(Matrix samples) {
    return samples.energy() / samples.rows() / samples.columns();
  }

  private static double[] phaseErrorsDeg(Draw draw) {
    return phasesDeg(Gains.applied(draw.signal().conjugate(), samples(draw)));
  }

  private static double[] phasesDeg(Matrix column) {
    return IntStream.range(0, column.rows())
        .mapToDouble(i -> Math.toDegrees(Math.atan2(column.im(i, 0), column.re(i, 0))))
        .toArray();
  }

  private static double deviation(double[] values) {
    return Math.sqrt(StatUtils.variance(values));
  }

  private static int[] zeros(double[] values) {
    return IntStream.range(0, values.length).filter(i -> values[i] == 0).toArray();
  }

  private static double[] limited(double[] values, double limit) {
    return Arrays.stream(values)
        .map(v -> Math.abs(v) > limit ? Math.copySign(limit, v) : v)
        .toArray();
  }
}

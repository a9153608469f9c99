package org.fbsbl.model.doa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Calibrator.Result;
import org.fbsbl.model.Calibrator.Tally;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArrayCalibratorTest {
  private static final String ERRORS = "phase_error_deg: 10, gain_error_db: 1";
  private static final String ONE = "angles_deg: [10], jitter_deg: 40, snapshots: 30, snr_db: 25";

  enum Geometry {
    LINE("sensors: 8, spacing_wavelengths: 0.5"),
    RING(
        "frequency_hz: 1, speed_m_s: 10, positions_m: [[6, 0], [4.2, 4.2], [0, 6], [-4.2, 4.2],"
            + " [-6, 0], [-4.2, -4.2], [0, -6], [4.2, -4.2]]");

    private final String keys;

    Geometry(String keys) {
      this.keys = "type: doa, phase_sign: 1, " + keys;
    }

    Scene scene(String sources, String faults) {
      return Scenes.of("{" + keys + ", " + sources + ", faults: {" + faults + "}}", 1);
    }

    Result calibrate(List<Frame> frames) {
      Recipe recipe = Recipes.of("model: {" + keys + "}");
      return recipe.model().calibrator().orElseThrow().calibrate(new Listed(recipe, frames));
    }
  }

  private record Listed(Recipe recipe, List<Frame> frames) implements Calibrator.Frames {
    @Override
    public <S extends Serializable> Tally<S> sum(
        Calibrator.Term<S> term, Calibrator.Merger<S> merger) {
      return frames.stream()
          .map(frame -> Tally.of(() -> term.of(frame, it -> Recipes.estimate(recipe, it))))
          .reduce(Tally.empty(), (one, other) -> one.plus(other, merger));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LINE | 10  | angles_deg: [20], snapshots: 50, snr_db: 25                                 | phase_error_deg: 10
          LINE | 40  | angles_deg: [-30, 0, 25], snapshots: 30, snr_db: 30                         | phase_error_deg: 10
          LINE | 300 | angles_deg: [-20, 20], jitter_deg: 30, snr_db: 30                           | phase_error_deg: 10
          RING | 40  | angles_deg: [0, 100], jitter_deg: 90, coherent: true, snapshots: 20, snr_db: 30 | phase_error_deg: 10
          RING | 40  | angles_deg: [0, 100], jitter_deg: 90, snapshots: 20, snr_db: 30             | phase_error_deg: 180
          LINE | 40  | angles_deg: [-30, 0, 25], snapshots: 30, snr_db: 30                         | phase_error_deg: 180
          LINE | 100 | angles_deg: [20], snapshots: 500, snr_db: 6                                 | phase_error_deg: 10, noise_spread_db: 6
          LINE | 100 | angles_deg: [20], snapshots: 300, snr_db: 20                                | phase_error_deg: 10, noisy_rows: [3]
          RING | 30  | angles_deg: [0, 100], snapshots: 50, snr_db: 25                             | phase_error_deg: 10, glitches: 1
          """)
  void knownAnglesGiveTheGains(Geometry geometry, int count, String sources, String faults) {
    Scene scene = geometry.scene(sources, "gain_error_db: 1, " + faults);

    Result result = geometry.calibrate(frames(scene, count));

    assertGains(result, scene, false);
    assertThat(result.warnings()).isEmpty();
    assertThat(Gains.phase(result.gains(), 0)).isZero();
    assertThat(Arrays.stream(result.gains().rowEnergies()).map(Math::sqrt).sum())
        .isCloseTo(8, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LINE | angles_deg: [10]
          LINE | angles_deg: [-25, 15], jitter_deg: 25
          RING | angles_deg: [0], jitter_deg: 180
          RING | angles_deg: [0, 100], jitter_deg: 180
          """)
  void theSolversAnglesGiveTheGainsUpToTheConvention(Geometry geometry, String sources) {
    Scene scene = geometry.scene(sources + ", snapshots: 30, snr_db: 28", ERRORS);

    Result result = geometry.calibrate(withoutTruth(frames(scene, 20)));

    assertGains(result, scene, geometry == Geometry.LINE);
    assertThat(result.warnings()).isEmpty();
    assertThat(String.join(" ", result.notes()).contains("phase ramp"))
        .isEqualTo(geometry == Geometry.LINE);
  }

  @Test
  void oneUnknownDirectionLeavesARingOpen() {
    Scene scene = Geometry.RING.scene("angles_deg: [40], snapshots: 30, snr_db: 28", ERRORS);

    assertThat(Geometry.RING.calibrate(withoutTruth(frames(scene, 10))).warnings())
        .singleElement()
        .asString()
        .contains("leave 1 combination");
  }

  @ParameterizedTest
  @CsvSource({"dead_rows, true", "zero_rows, true", "dead_rows, false"})
  void aDeadSensorIsNamedAndSparesTheOthers(String fault, boolean known) {
    Scene scene = Geometry.LINE.scene(ONE, ERRORS + ", " + fault + ": [0]");
    List<Frame> frames = frames(scene, 30);

    Result result = Geometry.LINE.calibrate(known ? frames : withoutTruth(frames));

    assertThat(result.dead()).containsExactly(0);
    assertThat(result.gains().re(0, 0)).isEqualTo(1);
    assertThat(result.warnings()).singleElement().asString().contains("sensor 0 is dead");
    assertGains(result, scene, !known);
  }

  @Test
  void badFramesAreCountedAndWrongOnesOutweighed() {
    Scene scene = Geometry.LINE.scene(ONE, ERRORS);
    List<Frame> frames =
        new ArrayList<>(frames(Geometry.LINE.scene(ONE, ERRORS + ", missing: 0.02"), 30));
    frames.addAll(frames(Geometry.LINE.scene(ONE, "missing: 0.9"), 2));
    frames.add(Frame.of(Matrix.zeros(8, 3, true), frames.get(0).truth()));
    frames.addAll(frames(Geometry.LINE.scene(ONE, "jammed_rows: [2], glitches: 40"), 3));
    frames.add(new Frame(frames.get(0).y(), null, null, null, frames.get(1).truth()));

    Result result = Geometry.LINE.calibrate(frames);

    assertGains(result, scene, false);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("3 frame(s) were skipped", "NaN");
  }

  @Test
  void aCampaignWithoutAUsableFrameIsRefused() {
    List<Frame> real = List.of(Frame.of(Matrix.identity(8, false), Frame.Truth.NONE));

    assertThatThrownBy(() -> Geometry.LINE.calibrate(real))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("real samples");
  }

  private static List<Frame> frames(Scene scene, int count) {
    return IntStream.range(0, count).mapToObj(i -> scene.draw(1, i).frame()).toList();
  }

  private static List<Frame> withoutTruth(List<Frame> frames) {
    return frames.stream()
        .map(frame -> new Frame(frame.y(), null, null, null, Frame.Truth.NONE))
        .toList();
  }

  /** Within 1° and 0.2 dB on each live sensor, but for a common factor and perhaps a ramp. */
  private static void assertGains(Result result, Scene scene, boolean upToRamp) {
    Matrix exact = scene.gainErrors().orElseThrow();
    Matrix turns = Gains.applied(exact.conjugate(), result.gains());
    int[] live = IntStream.range(0, exact.rows()).filter(n -> !result.dead().contains(n)).toArray();
    double[] degrees = new double[exact.rows()];
    SimpleRegression ramp = new SimpleRegression();
    for (int n : live) {
      degrees[n] =
          Math.IEEEremainder(
              Math.toDegrees(Gains.phase(turns, n) - Gains.phase(turns, live[0])), 360);
      ramp.addData(n, degrees[n]);
    }
    assertLevel(
        Arrays.stream(live)
            .mapToDouble(n -> degrees[n] - (upToRamp ? ramp.predict(n) : 0))
            .toArray(),
        1);
    assertLevel(
        Arrays.stream(live)
            .mapToDouble(n -> 10 * Math.log10(result.gains().power(n, 0) / exact.power(n, 0)))
            .toArray(),
        0.2);
  }

  private static void assertLevel(double[] values, double tolerance) {
    assertThat(values).containsOnly(new double[] {StatUtils.mean(values)}, within(tolerance));
  }
}

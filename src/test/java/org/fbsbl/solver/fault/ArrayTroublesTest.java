package org.fbsbl.solver.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Scene;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.Observation;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default solver on the faults of real arrays, and on real things that look like them. */
class ArrayTroublesTest {
  private static final int FRAMES = 200;
  private static final Map<String, String> ARRAYS =
      Map.of(
          "2",
          "sensors: 2, spacing_wavelengths: 0.5, phase_sign: 1",
          "4",
          "sensors: 4, spacing_wavelengths: 0.5, phase_sign: 1",
          "6",
          "sensors: 6, spacing_wavelengths: 0.5, phase_sign: 1",
          "8",
          "sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1",
          "16",
          "sensors: 16, spacing_wavelengths: 0.5, phase_sign: 1",
          "ring",
          "positions_m: [[0.38, 0], [0.19, 0.329], [-0.19, 0.329], [-0.38, 0], [-0.19, -0.329],"
              + " [0.19, -0.329]], frequency_hz: 1, speed_m_s: 1, phase_sign: 1");

  private record Solved(Estimate estimate, Directions found, double[] truth) {
    boolean isRight() {
      return found.anglesDeg().length == truth.length
          && IntStream.range(0, truth.length).allMatch(i -> error(i) < 3);
    }

    double error(int source) {
      return Arrays.stream(truth)
          .map(angle -> Math.abs(Math.IEEEremainder(angle - found.anglesDeg()[source], 360)))
          .min()
          .orElseThrow();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          8    | [-20]        | {noisy_rows: [3]}                                   | [3]    | WHITE
          4    | [-20]        | {noisy_rows: [0]}                                   | [0]    | WHITE
          8    | [-20, 25]    | {dead_rows: [5]}                                    | [5]    | WHITE
          16   | [-35, 5, 40] | {inverted_rows: [0], zero_rows: [9]}                | [0, 9] | WHITE
          8    | [-20, 25]    | {jammed_rows: [1]}                                  | [1]    | WHITE
          8    | [-20]        | {noise_spread_db: 6}                                | []     | UNEQUAL
          8    | [-20, 25]    | {neighbour_correlation: 0.7}                        | []     | DIFFUSE
          6    | [-28, 21]    | {neighbour_correlation: 0.6}                        | []     | DIFFUSE
          ring | [-30]        | {diffuse_db: 15}                                    | []     | DIFFUSE
          8    | [-20]        | {phase_error_deg: 10, errors_per_frame: true}       | []     | WHITE
          8    | [-20, 25]    | {offset_db: -2}                                     | []     | WHITE
          8    | [-20]        | {clip: 1}                                           | []     | WHITE
          8    | [-20, 25]    | {noisy_columns: [4], noisy_db: 30, zero_columns: [7]} | []   | WHITE
          8    | [-20, 25]    | {missing: 0.05}                                     | []     | WHITE
          8    | [-20]        | {inverted_rows: [3], missing: 0.01}                 | [3]    | WHITE
          16   | [-35, 5, 40] | {noisy_rows: [3], offset_db: 0, phase_error_deg: 8} | [3]    | WHITE
          """)
  @Tag("slow")
  void aFaultIsExplainedAsAFault(
      String array, String angles, String faults, String rows, NoiseModel noise) {
    List<Solved> frames =
        solve(
            array,
            "snapshots: 50, snr_db: 28, angles_deg: " + angles + ", faults: " + faults,
            "model.missing=skip");

    assertThat(share(frames, Solved::isRight)).isGreaterThanOrEqualTo(0.97);
    assertThat(share(frames, frame -> Arrays.toString(frame.estimate().suspectRows()).equals(rows)))
        .isGreaterThanOrEqualTo(0.9);
    assertThat(share(frames, frame -> frame.estimate().noiseModel() == noise))
        .isGreaterThanOrEqualTo(0.9);
  }

  /** Faint sources can mimic the first three, and a colour can swallow a source in the others. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          16 | 12  | 31 | {neighbour_correlation: 0.6}
          16 | 12  | 31 | {neighbour_correlation: 0.6, noise_spread_db: 8}
          16 | 200 | 45 | {jammed_rows: [0], jammer_db: 10}
          16 | 12  | 31 | {phase_error_deg: 6, errors_per_frame: true, clip: 1.4}
          8  | 50  | 28 | {phase_error_deg: 6, errors_per_frame: true, missing: 0.04}
          """)
  @Tag("slow")
  void faultsAndSourcesDoNotStandInForEachOther(
      String array, int snapshots, int snrDb, String faults) {
    List<Solved> frames =
        solve(
            array,
            "snapshots: %d, snr_db: %d, angles_deg: [-20, 15], faults: %s"
                .formatted(snapshots, snrDb, faults),
            "model.missing=skip");

    assertThat(share(frames, Solved::isRight)).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  @Tag("slow")
  void correlatedNoiseIsToldBesideManySources() {
    List<Solved> frames =
        solve(
            "16",
            "snapshots: 60, snr_db: 32, angles_deg: [-55, -38, -20, -5, 8, 22, 37, 52], faults:"
                + " {neighbour_correlation: 0.6}");

    assertThat(share(frames, Solved::isRight)).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void twoSensorsTellANoisyColumn() {
    List<Solved> frames =
        solve(
            "2",
            "snapshots: 30, snr_db: 20, angles_deg: [20], faults: {noisy_columns: [4], noisy_db:"
                + " 35}");

    assertThat(share(frames, Solved::isRight)).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void anOffsetFarAboveTheNoiseSplitsNoSource() {
    List<Solved> frames =
        solve("16", "snapshots: 20, snr_db: 45, angles_deg: [-28, 21], faults: {offset_db: -10}");

    assertThat(share(frames, Solved::isRight)).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void aGlitchNamesItsRowAndColumn() {
    List<Solved> frames =
        solve("8", "snapshots: 50, snr_db: 25, angles_deg: [-20], faults: {glitches: 1}");

    assertThat(
            share(
                frames,
                frame ->
                    frame.isRight()
                        && frame.estimate().suspectRows().length == 1
                        && frame.estimate().suspectColumns().length == 1))
        .isGreaterThanOrEqualTo(0.9);
  }

  @ParameterizedTest
  @CsvSource({"55, 10", "36, 10", "-80, 0"})
  void aSourceOutsideTheRangeIsFittedButNotListed(double angle, double powerDb) {
    List<Solved> frames =
        solve(
            "8",
            "snapshots: 50, snr_db: 35, angles_deg: [-20, "
                + angle
                + "], powers_db: [0, "
                + powerDb
                + "]",
            "model.range_deg=[-50, 30]");

    assertThat(
            share(
                frames,
                frame ->
                    frame.found().anglesDeg().length == 1
                        && Math.abs(frame.found().anglesDeg()[0] - frame.truth()[0]) < 0.5))
        .isGreaterThanOrEqualTo(0.95);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          8  | snapshots: 50, snr_db: 39, angles_deg: [-20, 20], powers_db: [0, -20], coherent: true
          4  | snapshots: 50, snr_db: 36, angles_deg: [-20, 20], powers_db: [0, -15], coherent: true
          8  | snapshots: 50, snr_db: 28, angles_deg: [-20, 25], coherent: true
          8  | snapshots: 50, snr_db: 28, angles_deg: [0, 6]
          8  | snapshots: 50, snr_db: 32, angles_deg: [-50, -25, 0, 20, 50]
          16 | snapshots: 1, snr_db: 40, angles_deg: [-35, 5, 40]
          8  | snapshots: 50, snr_db: 30, angles_deg: [-20, 25], snapshot_correlation: 0.999999999
          4  | snapshots: 50, snr_db: 30, angles_deg: [-20, 25], snapshot_correlation: 0.999999999
          """)
  void realThingsAreSolvedAsWellAsInWhiteNoise(String array, String scene) {
    List<Solved> frames = solve(array, scene);

    assertThat(share(frames, Solved::isRight))
        .isGreaterThanOrEqualTo(
            share(solve(array, scene, "solver.noise=white"), Solved::isRight) - 0.04);
    assertThat(share(frames, frame -> frame.estimate().findings().isEmpty()))
        .isGreaterThanOrEqualTo(0.95);
  }

  @ParameterizedTest
  @CsvSource({"8, 10, 0", "8, 0, 1.5", "8, 5, 1", "16, 10, 1", "ring, 5, 0.5"})
  void errorBarsGrowWithTheModelError(String array, double phaseDeg, double gainDb) {
    List<Solved> frames =
        solve(
            array,
            "snapshots: 50, snr_db: 35, angles_deg: [-20], faults: {errors_per_frame: true,"
                + " phase_error_deg: "
                + phaseDeg
                + ", gain_error_db: "
                + gainDb
                + "}");
    double trueDb =
        10
            * Math.log10(
                Math.pow(Math.toRadians(phaseDeg), 2) + Math.pow(gainDb * Math.log(10) / 20, 2));

    assertThat(
            share(
                frames,
                frame ->
                    frame.error(0)
                        < 1.96 * frame.found().bearings().deviations().get(0).azimuthDeg()))
        .isBetween(0.88, 0.99);
    assertThat(
            10
                * Math.log10(
                    frames.stream()
                        .flatMapToDouble(frame -> frame.estimate().modelErrorDb().stream())
                        .map(db -> Math.pow(10, db / 10))
                        .average()
                        .orElseThrow()))
        .isCloseTo(trueDb, within(1.5));
  }

  @Test
  void aFramesResultDoesNotDependOnItsBatch() {
    Recipe recipe = Recipes.of("model: {type: doa, " + ARRAYS.get("8") + "}");
    Scene scene =
        Scenes.of(
            "{type: doa, snapshots: 20, snr_db: 25, angles_deg: [10], faults: {noise_spread_db: 8,"
                + " glitches: 1}, "
                + ARRAYS.get("8")
                + "}",
            1);
    List<Observation> frames =
        IntStream.range(0, 8)
            .mapToObj(i -> Observation.of(scene.draw(1, i).frame().y().withRows(8)))
            .toList();
    Dictionary dictionary = ((DoaModel) recipe.model()).dictionary();

    List<Estimate> together =
        recipe.solver().batch(dictionary, frames).stream().map(Supplier::get).toList();

    Estimate alone =
        Fbsbl.defaults()
            .solve(
                ((DoaModel) Recipes.of("model: {type: doa, " + ARRAYS.get("8") + "}").model())
                    .dictionary(),
                frames.get(7));
    assertThat(Matrices.relativeError(together.get(7).weights(), alone.weights())).isLessThan(1e-9);
  }

  private static List<Solved> solve(String array, String keys, String... overrides) {
    Scene scene =
        Scenes.of("{type: doa, jitter_deg: 2, " + ARRAYS.get(array) + ", " + keys + "}", 11);
    Recipe recipe = Recipes.of("model: {type: doa, " + ARRAYS.get(array) + "}", overrides);
    return IntStream.range(0, FRAMES)
        .mapToObj(i -> scene.draw(11, i).frame())
        .map(
            frame -> {
              Estimate estimate = Recipes.estimate(recipe, frame);
              return new Solved(
                  estimate,
                  (Directions) recipe.model().interpret(estimate),
                  frame.truth().anglesDeg());
            })
        .toList();
  }

  private static double share(List<Solved> frames, Predicate<Solved> holds) {
    return (double) frames.stream().filter(holds).count() / frames.size();
  }

  @Test
  void anOffsetHidesNoWeakSource() {
    List<Solved> frames =
        solve(
            "8",
            "snapshots: 50, snr_db: 25, angles_deg: [-20, 25], powers_db: [0, -20], faults:"
                + " {offset_db: -2}");
    assertThat(share(frames, Solved::isRight)).isGreaterThanOrEqualTo(0.95);
  }
}

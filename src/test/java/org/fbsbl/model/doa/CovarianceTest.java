package org.fbsbl.model.doa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scene;
import org.fbsbl.model.array.ArrayModel;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.solver.Estimate;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames that are sample covariances. */
class CovarianceTest {
  private static final String LINE =
      "type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1";
  private static final String RING =
      "type: doa, phase_sign: 1, positions_m: [[0.5, 0], [0.25, 0.43], [-0.25, 0.43], [-0.5, 0],"
          + " [-0.25, -0.43], [0.25, -0.43], [0, 0]], ";
  private static final String PAIR =
      "angles_deg: [-20, 25], powers_db: [0, -15], jitter_deg: 3, snr_db: 28, ";
  private static final int FRAMES = 100;

  private record Solved(Estimate estimate, Bearings bearings, double[] powersDb, double[] truth) {
    boolean isRight() {
      return powersDb.length == truth.length
          && IntStream.range(0, truth.length).allMatch(k -> Math.abs(error(k)) < 2);
    }

    double error(int k) {
      return bearings.places().get(k).azimuthDeg() - truth[k];
    }

    double deviation(int k) {
      return bearings.deviations().get(k).azimuthDeg();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          line | 3    |
          line | 30   |
          line | 2000 |
          frequency_hz: 343, speed_m_s: 343 | 40 | elevation_range_deg=[0, 90]
          frequency_hz: 343, speed_m_s: 343 | 40 | distance_range_m=[2, .inf]
          frequencies_hz: [200, 300, 400], speed_m_s: 343 | 40 |
          """)
  void aCovarianceGivesWhatItsSnapshotsGive(String array, int snapshots, String key) {
    String model = array.equals("line") ? LINE : RING + array;
    String[] keys = key == null ? new String[0] : new String[] {"model." + key};
    List<Solved> plain = solve(model, PAIR + "snapshots: " + snapshots, keys);
    List<Solved> averaged =
        solve(
            model + ", data: covariance",
            PAIR + "snapshots: " + snapshots,
            Stream.concat(Stream.of(keys), Stream.of("model.snapshots=" + snapshots))
                .toArray(String[]::new));

    assertThat(IntStream.range(0, FRAMES).filter(i -> areAlike(plain.get(i), averaged.get(i))))
        .hasSizeGreaterThanOrEqualTo(96);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          snapshots: 5    | model.diagonal=use
          snapshots: 200  | model.diagonal=use
          snapshots: 9000 | model.diagonal=use
          snapshots: 200  | model.diagonal=ignore
          snapshots: 200, faults: {noise_spread_db: 10} | model.diagonal=ignore
          """)
  void withoutACountTheMisfitSetsTheErrorBars(String scene, String key) {
    List<Solved> frames = solve(LINE + ", data: covariance", PAIR.replace("28", "35") + scene, key);
    List<Solved> right = frames.stream().filter(Solved::isRight).toList();

    assertThat(right).hasSizeGreaterThanOrEqualTo(90);
    assertThat(
            Math.sqrt(
                right.stream()
                    .mapToDouble(frame -> Math.pow(frame.error(1) / frame.deviation(1), 2))
                    .average()
                    .orElseThrow()))
        .isBetween(0.7, 1.4);
  }

  @Test
  void aDiagonalThatIsIgnoredMayHoldAnything() {
    Matrix covariance =
        Scenes.of("{" + LINE + ", data: covariance, snapshots: 200, " + PAIR + "}", 1)
            .draw(1, 0)
            .frame()
            .y()
            .withRows(8);
    Recipe recipe =
        Recipes.of(
            "model: {"
                + LINE
                + ", data: covariance, snapshots: 200, diagonal: ignore, missing: skip}");
    Directions whole =
        Recipes.solve(recipe, Frame.of(covariance, Frame.Truth.NONE), Directions.class);

    assertThat(whole.arrivals().unbiasedPowersDb())
        .containsExactly(new double[] {0, -15}, within(1.0));
    for (double diagonal : new double[] {0, 1e3, Double.NaN}) {
      IntStream.range(0, 8).forEach(n -> covariance.set(n, n, diagonal * n, 0));
      assertThat(
              Recipes.solve(recipe, Frame.of(covariance, Frame.Truth.NONE), Directions.class)
                  .anglesDeg())
          .containsExactly(whole.anglesDeg());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "dead_rows: [5], 5",
    "zero_rows: [2], 2",
    "inverted_rows: [0], 0",
    "noisy_rows: [3], 3"
  })
  void aBadSensorIsNamed(String fault, int sensor) {
    assertThat(
            solve(
                LINE + ", data: covariance",
                PAIR + "snapshots: 200, faults: {" + fault + "}",
                "model.snapshots=200"))
        .filteredOn(
            frame ->
                frame.isRight()
                    && Arrays.equals(frame.estimate().suspectRows(), new int[] {sensor}))
        .hasSizeGreaterThanOrEqualTo(92);
  }

  @ParameterizedTest
  @CsvSource({"1, white, 1", "1, auto, 4", "3, white, 1", "3, auto, 1"})
  void sensorsWithNanAreLeftOut(int bands, String noise, int lost) {
    String model =
        RING
            + "data: covariance, speed_m_s: 343, "
            + (bands == 1 ? "frequency_hz: 343" : "frequencies_hz: [200, 300, 400]");
    Frame frame =
        Scenes.of("{" + model + ", angles_deg: [70], snr_db: 28, snapshots: 200}", 1)
            .draw(1, 0)
            .frame();
    Matrix y = frame.y().withRows(7 * bands);
    Recipe recipe =
        Recipes.of(
            "model: {" + model + ", snapshots: 200, missing: skip}", "solver.noise=" + noise);
    IntStream.range(0, 7 * bands)
        .filter(i -> i % 7 < lost)
        .forEach(i -> y.set(i, i % 7, Double.NaN, 0));

    assertThat(Recipes.solve(recipe, frame.with(y), Bearings.Holder.class).bearings().places())
        .singleElement()
        .satisfies(place -> assertThat(place.azimuthDeg()).isCloseTo(70, within(1.0)));

    IntStream.range(0, 7 * bands).forEach(i -> y.set(i, i % 7, Double.NaN, 0));
    assertThatThrownBy(() -> Recipes.estimate(recipe, frame.with(y)))
        .hasMessageContaining("fewer than two sensors");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-18, -24, -30})
  void enoughSnapshotsFindASourceHoweverFaint(double powerDb) {
    double power = Math.pow(10, powerDb / 10);
    Matrix covariance =
        Matrices.plus(
            Gains.ramp(8, 0, Math.PI / 2).adjoint().gram().scaled(power), Matrix.identity(8, true));
    Recipe recipe =
        Recipes.of(
            "model: {"
                + LINE
                + ", data: covariance, snapshots: "
                + Math.round(2 / power / power)
                + "}");

    assertThat(
            Recipes.solve(recipe, Frame.of(covariance, Frame.Truth.NONE), Directions.class)
                .anglesDeg())
        .containsExactly(new double[] {30}, within(0.1));
  }

  @Test
  void aTruthWithoutItsSpeedGivesNoPosition() {
    Coordinates coordinates =
        ((ArrayModel)
                Recipes.of("model: {" + RING + "frequency_hz: 343, speed_range_m_s: [300, 500]}")
                    .model())
            .coordinates();

    assertThat(
            Bearings.truePositions(
                coordinates, new Frame.Truth(null, null, new double[] {70}, null, Map.of())))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"snapshots=100", "diagonal=use", "diagonal=ignore"})
  void noiseAloneStaysEmpty(String key) {
    assertThat(
            solve(
                LINE + ", data: covariance",
                "angles_deg: [], snr_db: 0, snapshots: 100",
                "model." + key))
        .filteredOn(Solved::isRight)
        .hasSizeGreaterThanOrEqualTo(94);
  }

  @Test
  void whatIsNoCovarianceIsRejectedByName() {
    Recipe recipe = Recipes.of("model: {" + LINE + ", data: covariance}");
    Matrix y = Matrices.gaussian(new Random(1), 8, 8, true);
    Map<String, Matrix> frames =
        Map.of(
            "not Hermitian",
            y,
            "8 × 8",
            y.columnRange(0, 5),
            "diagonal: ignore",
            y.gram().minus(Matrix.identity(8, true).scaled(8)));

    frames.forEach(
        (cause, frame) ->
            assertThatThrownBy(() -> Recipes.estimate(recipe, Frame.of(frame, Frame.Truth.NONE)))
                .hasMessageContaining(cause));
    assertThat(
            Recipes.estimate(recipe, Frame.of(Matrix.zeros(8, 8, true), Frame.Truth.NONE))
                .components())
        .isEmpty();
    assertThatThrownBy(() -> Recipes.of("model: {" + LINE + ", diagonal: ignore}"))
        .hasMessageContaining("without data: covariance");
  }

  private static boolean areAlike(Solved one, Solved other) {
    return one.powersDb().length == other.powersDb().length
        && IntStream.range(0, Math.min(2, one.powersDb().length))
            .allMatch(
                k ->
                    Math.abs(one.error(k) - other.error(k)) < 0.1 * one.deviation(k)
                        && Math.abs(one.deviation(k) - other.deviation(k)) < 0.1 * one.deviation(k)
                        && Math.abs(one.powersDb()[k] - other.powersDb()[k]) < 0.01);
  }

  private static List<Solved> solve(String model, String keys, String... overrides) {
    Scene scene = Scenes.of("{" + model + ", " + keys + "}", 1);
    Recipe recipe = Recipes.of("model: {" + model + "}", overrides);
    return IntStream.range(0, FRAMES)
        .mapToObj(i -> scene.draw(1, i).frame())
        .map(
            frame -> {
              Estimate estimate = Recipes.estimate(recipe, frame);
              Recovery found = recipe.model().interpret(estimate);
              return new Solved(
                  estimate,
                  ((Bearings.Holder) found).bearings(),
                  found instanceof Spectra spectra
                      ? spectra.unbiasedPowersDb()
                      : ((Directions) found).arrivals().unbiasedPowersDb(),
                  frame.truth().anglesDeg());
            })
        .toList();
  }
}

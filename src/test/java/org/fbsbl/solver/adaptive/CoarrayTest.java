package org.fbsbl.solver.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** More sources than sensors, against the stochastic Cramér–Rao bound. */
class CoarrayTest {
  private static final int FRAMES = 100;
  private static final int SNAPSHOTS = 1000;

  /**
   * Nested, minimum-redundancy and co-prime lines, in half wavelengths. Each source is 15 dB over
   * the noise.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 1 2 3 7 11        | -60 -42 -25 -8 8 25 42 60
          0 1 4 6             | -45 -15 12 40
          0 1 4 6             | -50 -24 0 22 48
          0 2 3 4 6 9         | -55 -35 -16 0 17 34 56
          0 1 2 3 4 9 14 19   | -65 -50 -38 -27 -16 -5 5 15 26 37 49 64
          """)
  @Tag("slow")
  void theyAreCountedAndPlacedAtTheBound(String places, String angles) {
    double[] sensors = numbers(places);
    double[] truth = numbers(angles);
    Recipe recipe = Recipes.of("model: {" + array(sensors) + "}");
    Scene scene = scene(sensors, truth);
    List<Directions> right =
        IntStream.range(0, FRAMES)
            .mapToObj(i -> Recipes.solve(recipe, scene.draw(1, i).frame(), Directions.class))
            .filter(found -> found.anglesDeg().length == truth.length)
            .toList();
    double[] errors =
        right.stream()
            .flatMapToDouble(found -> Arrays.stream(found.anglesDeg()))
            .map(
                angle ->
                    Arrays.stream(truth).map(other -> Math.abs(other - angle)).min().orElseThrow())
            .toArray();
    double[] deviations =
        right.stream()
            .flatMap(found -> found.bearings().deviations().stream())
            .mapToDouble(Place::azimuthDeg)
            .toArray();

    assertThat(right).hasSizeGreaterThanOrEqualTo(95);
    assertThat(Math.sqrt(StatUtils.sumSq(errors) / errors.length))
        .isLessThan(1.15 * bound(sensors, truth));
    assertThat(
            (double)
                    IntStream.range(0, errors.length)
                        .filter(i -> errors[i] < 1.96 * deviations[i])
                        .count()
                / errors.length)
        .isBetween(0.91, 0.98);
  }

  @Test
  void theCountMayBeGivenAndTheAmplitudesArePosteriorMeans() {
    double[] sensors = numbers("0 1 4 6");
    Scene.Draw draw = scene(sensors, numbers("-50 -24 0 22 48")).draw(1, 0);
    Directions found =
        Recipes.solve(
            Recipes.of(
                "model: {" + array(sensors) + "}", "solver.min_active=5", "solver.max_active=5"),
            draw.frame(),
            Directions.class);
    Matrix responses = responses(sensors, found.anglesDeg());
    Matrix covariance =
        Matrices.plus(
            responses.adjoint().gram(), Matrix.identity(4, true).scaled(draw.noiseVariance()));

    assertThat(found.arrivals().unbiasedPowersDb()).containsExactly(new double[5], within(0.6));
    assertThat(
            Matrices.relativeError(
                found.arrivals().amplitudes(),
                responses.adjointTimes(
                    Matrices.slowInverse(covariance).times(draw.frame().y().withRows(4)))))
        .isLessThan(0.1);
  }

  @ParameterizedTest
  @CsvSource({"0.05, 50000", "0.2, 2000"})
  void aSlightlyCorrelatedPairDoesNotEmptyTheFrame(double correlation, int snapshots) {
    double[] sensors = numbers("0 1 2 3 7 11");
    double[] truth = numbers("-58 -35 -16 0 16 35 58");
    Random random = new Random(1);
    Matrix mixing = Matrix.identity(truth.length, true);
    mixing.set(1, 0, correlation, 0);
    Matrix y =
        Matrices.plus(
            responses(sensors, truth)
                .times(mixing)
                .times(Matrices.gaussian(random, truth.length, snapshots, true))
                .scaled(3),
            Matrices.gaussian(random, sensors.length, snapshots, true));

    assertThat(
            Arrays.stream(
                    Recipes.solve(
                            Recipes.of("model: {" + array(sensors) + "}"),
                            Frame.of(y, Frame.Truth.NONE),
                            Directions.class)
                        .anglesDeg())
                .sorted()
                .toArray())
        .containsExactly(truth, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 3e4})
  void aFilteredStreamGivesTheSameInAnyUnit(double unit) {
    double[] sensors = numbers("0 1 4 6");
    double[] truth = numbers("-45 -15 12 40");
    Matrix y = scene(sensors, truth).draw(1, 0).frame().y().withRows(4);
    Matrix filtered =
        Matrices.plus(y.columnRange(0, SNAPSHOTS - 1), y.columnRange(1, SNAPSHOTS - 1));

    assertThat(
            Arrays.stream(
                    Recipes.solve(
                            Recipes.of("model: {" + array(sensors) + "}"),
                            Frame.of(filtered.scaled(unit), Frame.Truth.NONE),
                            Directions.class)
                        .anglesDeg())
                .sorted()
                .toArray())
        .containsExactly(truth, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"solver.min_active=6", "solver.noise=unequal", "model.snapshot_correlation=0.5"})
  void aCountThatCannotBeFittedIsTheJobsError(String key) {
    assertThatThrownBy(
            () ->
                Recipes.of(
                    "model: {" + array(numbers("0 1 4 6")) + "}\nsolver: {min_active: 5}", key))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("at most");
  }

  /** The root of the mean bound, in degrees, with the powers and the noise unknown too. */
  private static double bound(double[] sensors, double[] angles) {
    int count = angles.length;
    Function<double[], Matrix> covariance =
        at -> {
          Matrix responses = responses(sensors, Arrays.copyOf(at, count));
          return Matrices.plus(
              responses
                  .withColumnsScaled(Arrays.copyOfRange(at, count, 2 * count))
                  .times(responses.adjoint()),
              Matrix.identity(sensors.length, true).scaled(at[2 * count]));
        };
    double[] truth =
        IntStream.rangeClosed(0, 2 * count)
            .mapToDouble(i -> i < count ? angles[i] : i < 2 * count ? 1 : Math.pow(10, -1.5))
            .toArray();
    Matrix inverse = Matrices.slowInverse(covariance.apply(truth));
    List<Matrix> slopes = new ArrayList<>();
    for (int i = 0; i < truth.length; i++) {
      double[] moved = truth.clone();
      moved[i] += 1e-6;
      slopes.add(inverse.times(covariance.apply(moved).minus(covariance.apply(truth))).scaled(1e6));
    }
    Matrix fisher = Matrix.zeros(truth.length, truth.length, false);
    for (int i = 0; i < truth.length; i++) {
      for (int j = 0; j < truth.length; j++) {
        fisher.set(i, j, SNAPSHOTS * Entries.inner(slopes.get(i).adjoint(), slopes.get(j)), 0);
      }
    }
    Matrix bounds = Matrices.slowInverse(fisher);
    return Math.sqrt(
        IntStream.range(0, count).mapToDouble(k -> bounds.re(k, k)).average().orElseThrow());
  }

  private static Matrix responses(double[] sensors, double[] angles) {
    return Matrix.beside(
        sensors.length,
        Arrays.stream(angles)
            .mapToObj(
                angle ->
                    Phasors.of(
                        Phasors.unitGains(sensors.length),
                        n -> Math.PI * sensors[n] * Math.sin(Math.toRadians(angle))))
            .toList());
  }

  private static Scene scene(double[] sensors, double[] angles) {
    return Scenes.of(
        "{"
            + array(sensors)
            + ", snapshots: "
            + SNAPSHOTS
            + ", angles_deg: "
            + Arrays.toString(angles)
            + ", snr_db: "
            + (15 + 10 * Math.log10(sensors.length * angles.length))
            + "}",
        1);
  }

  private static String array(double[] sensors) {
    return "type: doa, phase_sign: 1, frequency_hz: 1, speed_m_s: 2, positions_m: "
        + Arrays.toString(sensors);
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}

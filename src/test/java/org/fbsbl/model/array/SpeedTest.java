package org.fbsbl.model.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Scene;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.testing.Bound;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A speed for each source. */
class SpeedTest {
  private static final double[][] SENSORS = {
    {0, 0}, {90, -60}, {110, 85}, {35, -20}, {-45, 5}, {-65, 90}, {-120, -95}
  };
  private static final String ARRAY =
      "type: doa, phase_sign: 1, positions_m: " + Arrays.deepToString(SENSORS);
  private static final String RANGE = ", speed_range_m_s: [250, 900]";

  @ParameterizedTest
  @ValueSource(strings = {"frequency_hz: 1.5", "frequencies_hz: [1.5]"})
  void speedsAreAtTheBoundAndTheirIntervalsHold(String band) {
    List<double[]> truth = List.of(new double[] {40, 340}, new double[] {-110, 520});
    Scene scene =
        Scenes.of(
            "{"
                + ARRAY
                + ", "
                + band
                + ", angles_deg: [40, -110], speeds_m_s: [340, 520], snapshots: 20, snr_db: 25}",
            1);
    Recipe recipe = Recipes.of("model: {" + ARRAY + ", " + band + RANGE + "}");
    // The test's own errors wrap at 360, so speeds count in units of 10 m/s.
    Bound bound =
        new Bound(
            2,
            at ->
                Phasors.of(
                    Phasors.unitGains(SENSORS.length),
                    n ->
                        2
                            * Math.PI
                            * 1.5
                            / (10 * at[1])
                            * (SENSORS[n][0] * Math.cos(Math.toRadians(at[0]))
                                + SENSORS[n][1] * Math.sin(Math.toRadians(at[0])))));
    Function<List<Place>, List<double[]>> pairs =
        places ->
            places.stream()
                .map(place -> new double[] {place.azimuthDeg(), place.speedMS() / 10})
                .toList();
    for (int i = 0; i < 500; i++) {
      Scene.Draw draw = scene.draw(1, i);
      Bearings found = Recipes.solve(recipe, draw.frame(), Bearings.Holder.class).bearings();
      bound.add(
          truth.stream().map(at -> new double[] {at[0], at[1] / 10}).toList(),
          draw.amplitudes(),
          draw.noiseVariance(),
          pairs.apply(found.places()),
          pairs.apply(found.deviations()));
    }

    assertThat(bound.resolutions())
        .allSatisfy(
            resolution -> {
              assertThat(resolution.rightCount()).isGreaterThan(0.97);
              assertThat(resolution.overBound()).isLessThan(1.1);
              assertThat(resolution.coverage()).isBetween(0.92, 0.97);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          speed_m_s=340                  | speed_m_s would be ignored
          elevation_range_deg=[0, 90]    | elevation_range_deg would be ignored
          speed_range_m_s=[400, 300]     | two rising speeds
          positions_m=[0, 50, 120]       | one line
          """)
  void whatCannotBeToldIsRefused(String key, String cause) {
    assertThatThrownBy(
            () ->
                Recipes.of("model: {" + ARRAY + ", frequency_hz: 1" + RANGE + "}", "model." + key))
        .hasMessageContaining(cause);
  }
}

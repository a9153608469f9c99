package org.fbsbl.solver.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scene;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Place;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A source that moves within a frame is one source, and two that stand close are two. */
class SweepTest {
  private static final String NARROW =
      "type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1";
  private static final String WIDE =
      "type: doa, positions_m: [0, 0.1, 0.2, 0.3, 0.4, 0.5], speed_m_s: 343, frequencies_hz: [900,"
          + " 1200, 1500], phase_sign: 1";
  private static final int FRAMES = 20;

  @ParameterizedTest
  @CsvSource({"false, 5, 30", "false, 1, 45", "true, 5, 30"})
  void aMovingSourceIsListedOnceAtItsMiddle(boolean wide, double sweepDeg, double snrDb) {
    String model = wide ? WIDE : NARROW;
    assertThat(
            right(
                model,
                "angles_deg: [10], azimuth_steps_deg: ["
                    + sweepDeg
                    + "], smear: 1, snr_db: "
                    + snrDb,
                10))
        .isGreaterThanOrEqualTo(FRAMES - 1);
  }

  @Test
  void itsNeighbourStays() {
    assertThat(
            right(
                NARROW,
                "angles_deg: [-30, 10], azimuth_steps_deg: [0, 5], smear: 1, snr_db: 35",
                -30,
                10))
        .isGreaterThanOrEqualTo(FRAMES - 1);
  }

  @Test
  void aClosePairAtRestStaysAPair() {
    assertThat(right(NARROW, "angles_deg: [8, 12], snr_db: 40", 8, 12))
        .isGreaterThanOrEqualTo(FRAMES - 1);
  }

  /** In how many draws of the first frame these angles are found, and no others. */
  private static long right(String model, String sources, double... anglesDeg) {
    Recipe recipe = Recipes.of("model: {" + model + "}");
    Scene scene = Scenes.of("{" + model + ", snapshots: 100, " + sources + "}", 1);
    return IntStream.range(0, FRAMES)
        .mapToObj(seed -> Recipes.solve(recipe, scene.draw(seed, 0).frame(), Recovery.class))
        .map(
            found ->
                ((Bearings.Holder) found)
                    .bearings().places().stream().mapToDouble(Place::azimuthDeg).sorted().toArray())
        .filter(
            found ->
                found.length == anglesDeg.length && MathArrays.distanceInf(found, anglesDeg) < 0.7)
        .count();
  }
}

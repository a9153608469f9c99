package org.fbsbl.model.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Rig;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MimoTest {
  private static final String SUBCARRIERS =
      "type: channel, frequencies_hz: {start: 0, step: 312500, count: 56}";
  private static final int FRAMES = 50;

  private static Scene scene(int antennas, String faults) {
    return Scenes.of(
        "{"
            + SUBCARRIERS
            + ", array: {sensors: "
            + antennas
            + ", spacing_wavelengths: 0.5, phase_sign: 1, range_deg: [-60, 60]}, clusters: 4,"
            + " decay_db: 0, snr_db: 20, faults: {"
            + faults
            + "}}",
        1);
  }

  private static double nmseDb(Recipe recipe, Scene scene) {
    return 10
        * Math.log10(
            IntStream.range(0, FRAMES)
                .mapToObj(i -> scene.draw(1, i).frame())
                .mapToDouble(
                    frame -> Recipes.solve(recipe, frame, Multipath.class).nmse(frame.truth()))
                .average()
                .orElseThrow());
  }

  @Test
  void anglesLowerTheErrorOfTheChannel() {
    Scene scene = scene(8, "");
    assertThat(nmseDb(Rig.mimo(8).recipe(), scene))
        .isLessThan(nmseDb(Recipes.of("model: {" + SUBCARRIERS + "}"), scene) - 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4 | noisy_rows: [7] | false",
        "4 | glitches: 2 | false",
        "4 | noisy_columns: [1] | true",
        "4 | zero_columns: [2] | true",
        "4 | missing: 0.05 | false",
        "4 | phase_error_deg: 0 | false",
        "8 | baseline_db: 0 | false"
      })
  void faultsAddNoPaths(int antennas, String fault, boolean namesAColumn) {
    Scene scene = scene(antennas, fault);
    Recipe recipe = Rig.mimo(antennas).recipe("model.missing=skip");
    List<Estimate> estimates =
        IntStream.range(0, FRAMES)
            .mapToObj(i -> Recipes.estimate(recipe, scene.draw(1, i).frame()))
            .toList();
    // The baseline is a path at zero delay and broadside.
    int most = fault.startsWith("baseline") ? 5 : 4;
    assertThat(estimates)
        .filteredOn(estimate -> estimate.components().size() <= most)
        .hasSizeGreaterThanOrEqualTo(45);
    assertThat(estimates)
        .filteredOn(estimate -> estimate.suspectColumns().length > 0 || !namesAColumn)
        .hasSizeGreaterThanOrEqualTo(45);
  }

  /** Antenna 1 has the gain re + j im, and the others errors of phaseDeg. */
  @ParameterizedTest
  @CsvSource({"4, 1, 0, 10", "8, 1, 0, 10", "4, -1, 0, 0", "8, 0, 1, 0", "4, 0, 0, 0"})
  void wrongGainsAddNoPathsAndWidenTheErrorBars(
      int antennas, double re, double im, double phaseDeg) {
    Rig ideal = Rig.mimo(antennas);
    Recipe recipe = ideal.recipe();
    Random random = new Random(3);
    List<double[]> paths =
        List.of(new double[] {40, -30}, new double[] {300, 20}, new double[] {700, 45});
    int right = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
      Matrix gains =
          Phasors.of(
              Phasors.unitGains(antennas), n -> Math.toRadians(phaseDeg) * random.nextGaussian());
      gains.setBlock(
          1,
          0,
          gains.rowRange(1, 1).times(Matrix.ofRowMajor(1, new double[] {re}, new double[] {im})));
      Matrix all = KroneckerOperator.stacked(gains, Phasors.unitGains(56));
      Rig rig = new Rig("", ideal.response().andThen(column -> Gains.applied(all, column)));
      Bearings found =
          Recipes.solve(
                  recipe,
                  rig.frame(random, paths, Rig.amplitudes(random, 3, 1), 0.01),
                  Bearings.Holder.class)
              .bearings();
      right +=
          found.places().size() == 3
                  && IntStream.range(0, 3)
                      .allMatch(
                          k ->
                              paths.stream()
                                  .anyMatch(
                                      path ->
                                          Math.abs(path[1] - found.places().get(k).azimuthDeg())
                                              < 3 * found.deviations().get(k).azimuthDeg()))
              ? 1
              : 0;
    }
    assertThat(right).isGreaterThanOrEqualTo(43);
  }

  @Test
  void theStrongestPathOfADiffuseChannelIsTheDominantOne() {
    Rig rig = Rig.mimo(4);
    Recipe recipe = rig.recipe();
    Random random = new Random(5);
    for (int frame = 0; frame < 5; frame++) {
      List<double[]> paths = new ArrayList<>(List.of(new double[] {100, 20}));
      IntStream.range(0, 80)
          .forEach(
              k ->
                  paths.add(
                      new double[] {
                        220 + 250 * random.nextDouble(), 120 * random.nextDouble() - 60
                      }));
      Matrix amplitudes = Matrices.gaussian(random, 81, 1, true).scaled(0.08);
      amplitudes.set(0, 0, 1, 0);
      Frame diffuse = rig.frame(random, paths, amplitudes, 1e-4);

      assertThat(
              Recipes.solve(recipe, diffuse, Bearings.Holder.class)
                  .bearings()
                  .places()
                  .get(0)
                  .azimuthDeg())
          .isCloseTo(20, within(3.0));
      assertThat(Recipes.estimate(recipe, diffuse).residual()).isLessThan(0.005);
    }
  }

  @Test
  void aFrameOfOtherAntennasIsRefused() {
    assertThatThrownBy(
            () -> Recipes.estimate(Rig.mimo(8).recipe(), scene(4, "").draw(1, 0).frame()))
        .hasMessageContaining("56 subcarriers × 8 antennas");
  }

  @Test
  void aDiffuseChannelIsFittedAsAWholeAndListsFewPaths() {
    Scene scene =
        Scenes.of(
            "{"
                + SUBCARRIERS
                + ", array: {sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}, clusters: 200,"
                + " delay_range_s: [0, 6e-7], snr_db: 25}",
            1);
    Recipe recipe = Rig.mimo(8).recipe();

    // A fifth of the delays hold the channel, so four fifths of the noise can go.
    assertThat(nmseDb(recipe, scene)).isLessThan(-30);
    assertThat(Recipes.estimate(recipe, scene.draw(1, 0).frame()).components())
        .hasSizeBetween(1, 4);
  }
}

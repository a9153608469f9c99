package org.fbsbl.solver.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames that are sound, and frames that are as far from the model as real ones are. */
class SelectionTest {
  private static String line(int sensors) {
    return "type: doa, spacing_wavelengths: 0.5, phase_sign: 1, sensors: " + sensors;
  }

  private static Recipe recipe(int sensors, String... overrides) {
    return Recipes.of("model: {" + line(sensors) + "}", overrides);
  }

  private static List<Frame> frames(int sensors, String keys, int count) {
    Scene scene = Scenes.of("{" + line(sensors) + ", jitter_deg: 2, " + keys + "}", 7);
    return IntStream.range(0, count).mapToObj(i -> scene.draw(7, i).frame()).toList();
  }

  private static List<Estimate> solve(Recipe recipe, List<Frame> frames) {
    return frames.stream().map(frame -> Recipes.estimate(recipe, frame)).toList();
  }

  private static boolean isRight(Recipe recipe, Frame frame, Estimate estimate) {
    double[] found =
        Arrays.stream(((Directions) recipe.model().interpret(estimate)).anglesDeg())
            .sorted()
            .toArray();
    double[] truth = Arrays.stream(frame.truth().anglesDeg()).sorted().toArray();
    return found.length == truth.length
        && IntStream.range(0, truth.length).allMatch(k -> Math.abs(found[k] - truth[k]) < 3);
  }

  private static boolean blames(Estimate estimate) {
    return !estimate.findings().isEmpty() || estimate.noiseModel() != NoiseModel.WHITE;
  }

  @Test
  void onRandomSoundArraysAutoDoesAsWellAsWhite() {
    Random random = new Random(5);
    int frames = 0;
    int lead = 0;
    int blamed = 0;
    for (int scene = 0; scene < 200; scene++) {
      int sensors = 4 + random.nextInt(random.nextBoolean() ? 5 : 21);
      int snapshots = (int) Math.pow(200, random.nextDouble());
      int count = random.nextInt(Math.min(7, snapshots == 1 ? sensors / 3 + 1 : sensors - 1));
      double[] angles =
          IntStream.range(0, count)
              .mapToDouble(
                  k ->
                      Math.toDegrees(
                          Math.asin(-0.85 + 1.7 * (k + 0.3 + 0.4 * random.nextDouble()) / count)))
              .toArray();
      Recipe auto = recipe(sensors);
      Recipe white = recipe(sensors, "solver.noise=white");
      for (Frame frame :
          frames(
              sensors,
              "snapshots: "
                  + snapshots
                  + ", snr_db: "
                  + (12 + random.nextInt(35))
                  + ", coherent: "
                  + (random.nextInt(5) == 0)
                  + ", angles_deg: "
                  + Arrays.toString(angles),
              5)) {
        Estimate estimate = Recipes.estimate(auto, frame);
        frames++;
        blamed += blames(estimate) ? 1 : 0;
        lead +=
            (isRight(white, frame, Recipes.estimate(white, frame)) ? 1 : 0)
                - (isRight(auto, frame, estimate) ? 1 : 0);
      }
    }

    assertThat((double) lead / frames).isLessThanOrEqualTo(0.02);
    assertThat((double) blamed / frames).isLessThanOrEqualTo(0.03);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          6 | snapshots: 200, snr_db: 35, angles_deg: [-48, -14, 14, 48]                                  | 0.96 | []
          6 | snapshots: 50, snr_db: 28, angles_deg: [10, 40], faults: {inverted_rows: [2]} | 0.97 | [2]
          8 | snapshots: 50, snr_db: 30, angles_deg: [-40, 0, 30], faults: {inverted_rows: [4]} | 0.97 | [4]
          8 | snapshots: 50, snr_db: 15, angles_deg: [-20], faults: {dead_rows: [5]}                     | 0.97 | [5]
          8 | snapshots: 50, snr_db: 15, angles_deg: [-20, 25], faults: {dead_rows: [0]}                 | 0.97 | [0]
          8 | snapshots: 50, snr_db: 30, angles_deg: [-20], snapshot_correlation: 0.999999999, faults: {phase_error_deg: 10, errors_per_frame: true} | 0.95 | []
          8 | snapshots: 100, snr_db: 45, angles_deg: [-20, 25], powers_db: [0, -22], faults: {phase_error_deg: 8, errors_per_frame: true} | 0.95 | []
          """)
  void theSourcesAreRightAndOnlyTheGuiltyAreNamed(
      int sensors, String keys, double share, String rows) {
    Recipe recipe = recipe(sensors);

    assertThat(frames(sensors, keys, 100))
        .filteredOn(
            frame -> {
              Estimate estimate = Recipes.estimate(recipe, frame);
              return isRight(recipe, frame, estimate)
                  && Arrays.toString(estimate.suspectRows()).equals(rows)
                  && estimate.findings().size() == estimate.suspectRows().length;
            })
        .hasSizeGreaterThanOrEqualTo((int) Math.round(100 * share));
  }

  /** Phases off by 50° leave under half of the power in the best beam. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "snapshots: 4",
        "snapshots: 60",
        "snapshots: 60, snapshot_correlation: 0.999999999"
      })
  void aSignalThatIsPlainlyThereIsListedWithAWideErrorBar(String keys) {
    Recipe recipe = recipe(8);
    List<Frame> frames =
        frames(
            8,
            keys
                + ", snr_db: 35, angles_deg: [10], faults: {phase_error_deg: 50, errors_per_frame:"
                + " true}",
            100);
    List<Estimate> estimates = solve(recipe, frames);

    assertThat(estimates)
        .allMatch(estimate -> !estimate.components().isEmpty())
        .noneMatch(
            estimate ->
                estimate.findings().stream()
                    .anyMatch(finding -> finding.kind() == Finding.Kind.OFFSET));
    assertThat(
            IntStream.range(0, 100)
                .filter(
                    i -> {
                      Directions found = (Directions) recipe.model().interpret(estimates.get(i));
                      return Math.abs(found.anglesDeg()[0] - frames.get(i).truth().anglesDeg()[0])
                          < 1.96 * found.bearings().deviations().get(0).azimuthDeg();
                    })
                .count())
        .isGreaterThanOrEqualTo(70);
  }

  @ParameterizedTest
  @CsvSource({"8, 8, 0", "8, 3, 0", "4, 8, 1", "8, 4, 1"})
  void aFilteredStreamHasNoGhostsAndNoFaults(int sensors, int taps, int sources) {
    Random random = new Random(1);
    Recipe recipe = recipe(sensors);
    List<Frame> frames = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      Matrix white = Matrices.gaussian(random, sensors, 256 + taps, true);
      white.addProduct(
          sources,
          ((DoaModel) recipe.model()).continuum().manifold().responses(0.3),
          Matrices.gaussian(random, 1, 256 + taps, true));
      Matrix y = Matrix.zeros(sensors, 256, true);
      for (int lag = 0; lag < taps; lag++) {
        y = y.minus(white.columnRange(lag, 256));
      }
      frames.add(Frame.of(y, Frame.Truth.NONE));
    }

    assertThat(solve(recipe, frames))
        .filteredOn(estimate -> blames(estimate) || estimate.components().size() != sources)
        .hasSizeLessThanOrEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"8, 1000, 100", "8, 200, 10", "4, 200, 10"})
  void aSecondSourceOfAnOversampledStreamIsNotTakenForColour(
      int sensors, int snapshots, double amplitude) {
    Random random = new Random(1);
    Recipe recipe = recipe(sensors);
    Matrix responses =
        ((DoaModel) recipe.model())
            .continuum()
            .manifold()
            .responses(-0.4, 0.55)
            .withColumnsScaled(new double[] {amplitude, amplitude / 2});
    List<Frame> frames =
        IntStream.range(0, 20)
            .mapToObj(
                i ->
                    Matrices.plus(
                        responses.times(Matrices.gaussian(random, 2, snapshots + 48, true)),
                        Matrices.gaussian(random, sensors, snapshots + 48, true)))
            .map(white -> Frame.of(Matrices.lowPassed(white), Frame.Truth.NONE))
            .toList();

    assertThat(solve(recipe, frames))
        .filteredOn(estimate -> estimate.components().size() == 2)
        .hasSizeGreaterThanOrEqualTo(18);
  }

  /** Four sources have the twelve numbers that six samples have. */
  @Test
  void oneSnapshotIsNotFittedExactly() {
    String ring =
        "type: doa, phase_sign: 1, frequency_hz: 1, speed_m_s: 1, positions_m: "
            + Arrays.deepToString(Wavs.ring(6, 0.45));
    Scene scene =
        Scenes.of("{" + ring + ", angles_deg: [0], jitter_deg: 180, snapshots: 1, snr_db: 28}", 1);

    assertThat(
            solve(
                Recipes.of("model: {" + ring + "}"),
                IntStream.range(0, 200).mapToObj(i -> scene.draw(1, i).frame()).toList()))
        .filteredOn(estimate -> estimate.components().size() > 1)
        .hasSizeLessThanOrEqualTo(8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model.refine=true",
        "model.refine=false",
        "solver.noise=white",
        "solver.goal=reconstruct"
      })
  void aGivenCountIsListedWithItsEvidence(String setting) {
    Recipe recipe =
        recipe(12, "solver.min_active=3", "solver.max_active=3", "solver.noise=auto", setting);
    List<double[]> evidences =
        solve(recipe, frames(12, "snapshots: 10, snr_db: 12, angles_deg: [20]", 40)).stream()
            .map(
                estimate ->
                    ((Directions) recipe.model().interpret(estimate)).arrivals().logEvidences())
            .toList();

    assertThat(evidences).allSatisfy(own -> assertThat(own).hasSize(3));
    assertThat(evidences)
        .filteredOn(own -> own[0] > 0 && own[1] < 0 && own[2] < 0)
        .hasSizeGreaterThanOrEqualTo(36);
  }

  @Test
  void sourcesBeyondTheLimitAreNeitherListedNorBlamedOnASensor() {
    assertThat(
            solve(
                recipe(8, "solver.max_active=1"),
                frames(8, "snapshots: 30, snr_db: 30, angles_deg: [-40, 0, 30]", 50)))
        .allMatch(estimate -> estimate.components().size() == 1)
        .filteredOn(estimate -> estimate.suspectRows().length > 0)
        .hasSizeLessThanOrEqualTo(5);
  }

  @Test
  void aCountThatTheArrayCannotTellIsRefused() {
    assertThatThrownBy(
            () ->
                solve(recipe(4, "solver.min_active=4"), frames(4, "snr_db: 9, angles_deg: [0]", 1)))
        .hasMessageContaining("at most 3");
    assertThatThrownBy(() -> recipe(4, "solver.min_active=3", "solver.max_active=2"))
        .hasMessageContaining("solver.min_active");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void aFrameThatIsCutShortGivesItsBestAnswer(int steps) {
    assertThat(
            solve(
                recipe(8, "solver.max_iterations=" + steps),
                frames(
                    8,
                    "snapshots: 50, snr_db: 30, angles_deg: [-20, 25], faults: {noisy_rows: [3],"
                        + " offset_db: 0}",
                    20)))
        .allMatch(
            estimate ->
                !estimate.converged()
                    && estimate.iterations() == steps
                    && !estimate.components().isEmpty());
  }
}

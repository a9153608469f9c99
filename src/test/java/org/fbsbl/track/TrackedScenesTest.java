package org.fbsbl.track;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Rig;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Simulated frames through the solver and the tracker, in every kind of coordinate. */
@Tag("slow")
class TrackedScenesTest {
  private static final String LINE =
      "type: doa, sensors: 15, spacing_wavelengths: 0.5, phase_sign: 1";

  private static Dataset<Row> estimates(String model, String scene) {
    Dataset<Row> frames = Cli.frames(Scenes.of("{" + scene + "}", 1), 0, 100);
    return solver(model).transform(frames);
  }

  private static FbsblTransformer solver(String model) {
    return FbsblTransformer.fromJob("{model: {" + model + "}, tracks: {time: id}}");
  }

  static Stream<Arguments> scenes() {
    String ball = Rig.inSpace(Rig.ball(), "").model();
    String panel = Rig.inSpace(Rig.panel(6), "").model();
    String unknown = panel.replace("speed_m_s: 343, ", "");
    String comb = "type: channel, frequencies_hz: {start: 0, step: 312500, count: 56}";
    String paths = ", clusters: 1, delay_range_s: [3e-7, 9e-7], delay_step_s: 2e-9, snr_db: 5";
    String line = Rig.mimo(4).model();
    return Stream.of(
        Arguments.of(
            ball + "elevation_range_deg: [-90, 90]",
            ball
                + "angles_deg: [170], azimuth_steps_deg: [0.3], elevations_deg: [50],"
                + " elevation_steps_deg: [0.3], snapshots: 4, snr_db: 20",
            List.of("doa_deg", "elevation_deg")),
        Arguments.of(
            panel + "elevation_range_deg: [0, 90], distance_range_m: [4, .inf]",
            panel
                + "angles_deg: [20], azimuth_steps_deg: [0.3], elevations_deg: [50], distances_m:"
                + " [7], snapshots: 4, snr_db: 30",
            List.of("doa_deg", "elevation_deg", "distance_m")),
        Arguments.of(
            unknown + "speed_range_m_s: [300, 600]",
            unknown
                + "angles_deg: [20], azimuth_steps_deg: [-0.3], speeds_m_s: [400], snapshots: 4,"
                + " snr_db: 25",
            List.of("doa_deg", "speed_m_s")),
        Arguments.of(comb, comb + paths, List.of("delay_s")),
        Arguments.of(
            line,
            line.replace("phase_sign: 1", "phase_sign: 1, range_deg: [-50, 50]") + paths,
            List.of("delay_s", "doa_deg")));
  }

  @ParameterizedTest
  @MethodSource("scenes")
  void aTrackHalvesTheErrorOfEachCoordinate(String model, String scene, List<String> coordinates) {
    Dataset<Row> estimates = estimates(model, scene).cache();
    Dataset<Row> tracks = solver(model).tracks(estimates);
    Dataset<Row> both = tracks.as("t").join(estimates.as("e"), "id");

    assertThat(tracks.select("track").distinct().count()).isOne();
    for (String name : coordinates) {
      Row errors =
          both.agg(
                  expr("median(abs(t.# - e.true_#[0]))".replace("#", name)),
                  expr("median(abs(get(e.#, 0) - e.true_#[0]))".replace("#", name)))
              .head();
      assertThat(errors.getDouble(0)).as(name).isLessThan(errors.getDouble(1) / 2);
    }
    estimates.unpersist();
  }

  /** The scene of Park, Meyer and Gerstoft (2023), on which their tracker has 0.98°. */
  @Test
  void sixFadingSourcesOfWhichTwoCrossAreSixTracks() {
    Random random = new Random(1);
    Rig rig = new Rig(LINE, at -> Gains.ramp(15, 0, Math.PI * Math.sin(Math.toRadians(at[0]))));
    IntFunction<double[]> truth =
        t -> new double[] {-70, -55, -40 + 80 / (1 + Math.exp(2.5 - 0.1 * t)), 35 - t, 50, 65};
    Dataset<Row> frames =
        Cli.frames(
                0,
                20 * 50,
                id -> {
                  Matrix amplitudes = Matrices.gaussian(random, 6, 1, true);
                  return rig.frame(
                      random,
                      Arrays.stream(truth.apply(id % 50))
                          .mapToObj(angle -> new double[] {angle})
                          .toList(),
                      amplitudes,
                      amplitudes.energy() / 100);
                },
                id -> List.of())
            .withColumn("run", expr("id div 50"));
    FbsblTransformer solver =
        FbsblTransformer.fromJob("{model: {" + LINE + "}, tracks: {by: [run], time: id}}");

    Dataset<Row> tracks = solver.tracks(solver.transform(frames)).cache();
    List<Row> points = tracks.selectExpr("int(id)", "doa_deg").collectAsList();
    double ospa =
        IntStream.range(0, 20 * 50)
            .mapToDouble(
                id ->
                    Sighted.RING.ospaDeg(
                        points.stream()
                            .filter(row -> row.getInt(0) == id)
                            .map(row -> List.of(new Factor.Course(row.getDouble(1), 0, 0)))
                            .toList(),
                        new double[][] {truth.apply(id % 50)}))
            .average()
            .orElseThrow();

    assertThat(ospa).isLessThan(0.8);
    assertThat(tracks.select("run", "track").distinct().count()).isBetween(20 * 6L, 20 * 7L);
    tracks.unpersist();
  }

  @Test
  void solvedNoiseGivesNoTrack() {
    Random random = new Random(1);
    Rig rig = new Rig(LINE, at -> Matrix.zeros(15, 1, true));
    Dataset<Row> frames =
        Cli.frames(
            0,
            3000,
            id -> rig.frame(random, List.of(new double[1]), Rig.amplitudes(random, 1, 1), 1),
            id -> List.of());

    assertThat(solver(LINE).tracks(solver(LINE).transform(frames)).count()).isZero();
  }
}

package org.fbsbl.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.solver.manifold.Interval;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tracker on estimates with known errors. */
class FollowerTest {
  private static final int RUNS = 20;
  private static final double[] SILENT = {};

  /**
   * One crosses the wrap, one weaves across it, one is born and dies, and one stands, pauses and
   * then walks.
   */
  private static final List<DoubleFunction<double[]>> RING =
      List.of(
          t -> new double[] {120 + 0.8 * t},
          t -> new double[] {170 - 0.3 * t + 20 * Math.sin(t / 20)},
          t -> t > 40 && t < 130 ? new double[] {-20 - 0.2 * t} : SILENT,
          t -> t > 60 && t < 80 ? SILENT : new double[] {40 + 0.5 * Math.max(0, t - 120)});

  @ParameterizedTest
  @CsvSource({
    "0.01, 0.8, 0.2",
    "0.3, 0.8, 0.2",
    "1, 0.9, 0",
    "1, 0.7, 1",
    "0.3, 0.5, 0.5",
    "0.3, 0.9, 4"
  })
  @Tag("slow")
  void sourcesOnARingAreEachOneTrack(double deviation, double detection, double clutter) {
    expect(new Sighted(Sighted.RING, deviation, detection, clutter), RING);
  }

  @ParameterizedTest
  @CsvSource({"90, 0.02", "90, 1", "88, 1", "60, 1"})
  void aTrackGoesOverThePole(double top, double deviation) {
    DoubleFunction<double[]> overhead =
        t -> {
          Vector3D at =
              new Vector3D(
                  Math.cos(Math.toRadians(0.9 * t)),
                  Vector3D.PLUS_I,
                  Math.sin(Math.toRadians(0.9 * t)),
                  new Vector3D(Math.PI / 2, Math.toRadians(top)));
          return new double[] {Math.toDegrees(at.getAlpha()), Math.toDegrees(at.getDelta())};
        };
    expect(
        new Sighted(Sighted.SKY, deviation, 0.8, 0.5),
        List.of(overhead, t -> t > 50 ? new double[] {-100 - t, -30} : SILENT));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1, 8})
  void tracksKeepTheirIdentityThroughACrossingAndTellTheirRate(double rate) {
    for (int seed = 0; seed < RUNS; seed++) {
      Sighted.Result result =
          new Sighted(Sighted.RING, 0.3, 0.8, 0.2)
              .follow(
                  seed,
                  200,
                  List.of(
                      t -> new double[] {rate * (t - 100)}, t -> new double[] {rate * (100 - t)}));

      assertThat(result.tracks()).isEqualTo(2);
      for (int track = 0; track < 2; track++) {
        double[] rates =
            result.track(track).stream()
                .mapToDouble(point -> point.courses().get(0).rate())
                .toArray();
        assertThat(Math.abs(StatUtils.mean(rates))).isCloseTo(rate, withinPercentage(10));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 0.05", "2, 1", "3, 0.05", "3, 1"})
  void sourcesThatTakeTurnsAreEachOneTrack(int sources, double deviation) {
    for (int seed = 0; seed < RUNS / 2; seed++) {
      int[] turns = {0};
      Sighted.Result result =
          new Sighted(Sighted.RING, deviation, 1, 0)
              .follow(seed, 90, List.of(t -> new double[] {20 + 40 * (turns[0]++ % sources)}));

      assertThat(result.tracks()).isEqualTo(sources);
      assertThat(result.track(0))
          .allSatisfy(
              point ->
                  assertThat(point.courses().get(0).value()).isCloseTo(20, within(3 * deviation)));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 3})
  void aLoneSourceThatTurnsBackStaysOneTrack(double rate) {
    Sighted sighted = new Sighted(Sighted.RING, 0.3, 1, 0);

    assertThat(
            IntStream.range(0, RUNS)
                .filter(
                    seed ->
                        sighted
                                .follow(
                                    seed,
                                    200,
                                    List.of(t -> new double[] {rate * Math.abs(t - 100)}))
                                .tracks()
                            == 1))
        .hasSizeGreaterThanOrEqualTo(RUNS * 3 / 4);
  }

  @Test
  void tracksDoNotChangePlacesOverAGapInWhichTheyCouldBeAnywhere() {
    Follower<Integer> follower = new Follower<>(Sighted.RING);
    Random random = new Random(1);
    for (int t = 0; t < 200; t++) {
      double[][] places = {
        {-100 + 0.2 * t + 0.1 * random.nextGaussian(), 70 - 0.2 * t + 0.1 * random.nextGaussian()}
      };
      follower.add(
          t,
          new Epoch(
              t < 100 ? t : t + 3600,
              Sighted.RING.detections(
                  places, new double[][] {{0.1, 0.1}}, new double[2], new double[0])));
    }

    assertThat(
            follower.finish().stream()
                .flatMap(frame -> frame.points().stream())
                .map(point -> List.of(point.track(), point.courses().get(0).value() > 0))
                .distinct()
                .map(pair -> pair.get(0)))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({"0.01, 1000", "0.3, 1000", "3, 1000", "1, 20"})
  void clutterAloneGivesNextToNoTracks(double clutter, int frames) {
    Sighted sighted = new Sighted(Sighted.RING, 2, 0, clutter);

    assertThat(
            IntStream.range(0, 5000 / frames)
                .mapToLong(seed -> sighted.follow(seed, frames, List.of()).tracks())
                .sum())
        .isLessThan(5);
  }

  @Test
  void aLongSequenceIsFollowedAcrossItsWindows() {
    Sighted.Result result =
        new Sighted(Sighted.RING, 0.3, 0.8, 0.2)
            .follow(
                1,
                6500,
                List.of(
                    t -> new double[] {0.1 * t},
                    t -> t % 100 < 40 ? SILENT : new double[] {-90},
                    t ->
                        t > 1990 && t < 4100
                            ? new double[] {100 + 30 * Math.sin(t / 100)}
                            : SILENT));

    assertThat(result.frames()).hasSize(6500);
    assertThat(result.tracks()).isEqualTo(3);
    int start = -1;
    for (int track = 0; track < 3; track++) {
      long number = track;
      int[] frames =
          IntStream.range(0, 6500)
              .filter(
                  i ->
                      result.frames().get(i).points().stream()
                          .anyMatch(point -> point.track() == number))
              .toArray();
      List<Follower.Point> points = result.track(track);
      assertThat(points).hasSize(frames[frames.length - 1] - frames[0] + 1);
      assertThat(List.of(points.get(0), points.get(points.size() - 1)))
          .allMatch(point -> point.detection() != null);
      assertThat(frames[0]).isGreaterThan(start);
      start = frames[0];
    }
  }

  /** Its mean is the weighted mean, which a closed form gives. */
  @Test
  void aSourceAtRestIsAveragedOverAllItsFrames() {
    Sighted.Result result =
        new Sighted(Sighted.RING, 1, 1, 0).follow(1, 100, List.of(t -> new double[] {30}));
    double mean =
        result.frames().stream()
            .mapToDouble(frame -> frame.epoch().detections().get(0).fixes()[0].position()[0])
            .average()
            .orElseThrow();

    Factor.Course middle = result.track(0).get(50).courses().get(0);
    assertThat(middle.value()).isCloseTo(mean, within(0.05));
    assertThat(middle.deviation()).isCloseTo(0.1, within(0.03));
  }

  @Test
  void errorBarsSurviveTheChangeOfCoordinate() {
    Factor line = new Broadside(Sighted.AZIMUTH, new Interval(-1, 1, false));
    Factor distance = new Reciprocal(Sighted.AZIMUTH, new Interval(0, 2, false));
    Map<Factor, double[][]> cases =
        Map.of(
            line,
            new double[][] {{0, 1}, {-60, 5}, {88, 6}},
            distance,
            new double[][] {{1, 0.01}, {20, 30}});

    cases.forEach(
        (factor, pairs) ->
            Arrays.stream(pairs)
                .forEach(
                    pair -> {
                      Factor.Course back =
                          factor
                              .write(
                                  factor.read(new double[] {pair[0]}, new double[] {pair[1]}),
                                  new double[1])
                              .get(0);
                      assertThat(new double[] {back.value(), back.deviation()})
                          .containsExactly(pair, within(1e-6));
                    }));
  }

  private static void expect(Sighted sighted, List<DoubleFunction<double[]>> courses) {
    List<Sighted.Result> results =
        IntStream.range(0, RUNS).mapToObj(seed -> sighted.follow(seed, 200, courses)).toList();
    ToDoubleFunction<ToDoubleFunction<Sighted.Result>> mean =
        figure -> results.stream().mapToDouble(figure).average().orElseThrow();
    assertThat(mean.applyAsDouble(Sighted.Result::ospa))
        .isLessThan(mean.applyAsDouble(Sighted.Result::ownOspa) / 2);
    assertThat(mean.applyAsDouble(Sighted.Result::coverage)).isBetween(0.88, 0.99);
    assertThat(mean.applyAsDouble(result -> (double) result.tracks()))
        .isCloseTo(courses.size(), within(0.5));
  }
}

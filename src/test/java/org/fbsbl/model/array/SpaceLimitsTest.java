package org.fbsbl.model.array;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.channel.Multipath;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.testing.Bound;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Rig;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Counts, errors, error bars and false alarms over several coordinates, against their statistical
 * limits.
 */
class SpaceLimitsTest {
  private static final int FRAMES = 400;
  private static final double NOISE = Math.pow(10, -1.5);

  @TempDir static Path folder;

  /** Each coordinate of a source moves by up to jitter from frame to frame. */
  record Layout(String name, Rig rig, int snapshots, double jitter, List<double[]> sources) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Layout> layouts() throws IOException {
    double[] everyFifth = IntStream.range(0, 72).mapToDouble(i -> 5 * i).toArray();
    return Stream.of(
        new Layout(
            "panel",
            Rig.inSpace(Rig.panel(4), "elevation_range_deg: [0, 90]"),
            10,
            5,
            List.of(new double[] {178, 30}, new double[] {60, 50}, new double[] {-70, 40})),
        new Layout(
            "ball",
            Rig.inSpace(Rig.ball(), "elevation_range_deg: [-90, 90]"),
            10,
            5,
            List.of(new double[] {-179, -40}, new double[] {20, 0}, new double[] {110, 65})),
        new Layout(
            "near line",
            Rig.nearLine("[4, .inf]"),
            10,
            1,
            List.of(new double[] {-30, 9}, new double[] {5, 24}, new double[] {35, 14})),
        new Layout(
            "ring",
            Rig.tabulated(folder, Rig::coupledRing, everyFifth),
            10,
            5,
            List.of(new double[] {1}, new double[] {100}, new double[] {230})),
        new Layout(
            "channel",
            Rig.mimo(4),
            1,
            5,
            List.of(new double[] {50, -30}, new double[] {60, 25}, new double[] {400, 5})),
        new Layout(
            "near panel",
            Rig.inSpace(Rig.panel(6), "elevation_range_deg: [0, 90], distance_range_m: [4, .inf]"),
            10,
            1,
            List.of(new double[] {100, 45, 6}, new double[] {-20, 60, 8})));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void sourcesReachTheBound(Layout layout) {
    Recipe recipe = layout.rig().recipe();
    Random random = new Random(1);
    Bound bound = new Bound(layout.sources().get(0).length, layout.rig().response());
    for (int frame = 0; frame < FRAMES; frame++) {
      List<double[]> truth =
          layout.sources().stream()
              .map(
                  at ->
                      Arrays.stream(at)
                          .map(value -> value + layout.jitter() * (2 * random.nextDouble() - 1))
                          .toArray())
              .toList();
      Matrix amplitudes = Rig.amplitudes(random, truth.size(), layout.snapshots());
      Bearings.Holder found =
          Recipes.solve(
              recipe, layout.rig().frame(random, truth, amplitudes, NOISE), Bearings.Holder.class);
      bound.add(
          truth,
          amplitudes,
          NOISE,
          coordinates(found, found.bearings().places(), Location::position),
          coordinates(found, found.bearings().deviations(), Location::deviations));
    }
    assertThat(recipe.warnings()).isEmpty();
    assertThat(bound.resolutions())
        .allSatisfy(
            each -> {
              assertThat(each.rightCount()).isGreaterThanOrEqualTo(0.97);
              assertThat(each.overBound()).isLessThan(1.1);
              assertThat(each.coverage()).isBetween(0.92, 0.97);
            });
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void noiseGivesTheFalseAlarmsThatWereAskedFor(Layout layout) {
    double chance = 0.05;
    Recipe recipe = layout.rig().recipe("solver.goal=detect", "solver.false_alarm=" + chance);
    Random random = new Random(2);
    long alarms =
        Stream.generate(
                () ->
                    layout
                        .rig()
                        .frame(random, List.of(), Matrix.zeros(0, layout.snapshots(), true), 1))
            .limit(3L * FRAMES)
            .filter(frame -> !Recipes.estimate(recipe, frame).components().isEmpty())
            .count();
    assertThat(alarms / (3.0 * FRAMES)).isBetween(chance / 2, 2 * chance);
  }

  private static List<double[]> coordinates(
      Bearings.Holder found, List<Place> places, Function<Location, double[]> part) {
    Coordinates has = found.bearings().coordinates();
    List<double[]> all = new ArrayList<>();
    for (int k = 0; k < places.size(); k++) {
      DoubleStream.Builder values = DoubleStream.builder();
      if (found instanceof Multipath paths) {
        values.add(1e9 * part.apply(paths.arrivals().locations().get(k))[0]);
      }
      values.add(places.get(k).azimuthDeg());
      if (has.sky().hasElevation()) {
        values.add(places.get(k).elevationDeg());
      }
      if (has.hasDistance()) {
        values.add(places.get(k).distanceM());
      }
      all.add(values.build().toArray());
    }
    return all;
  }
}

package org.fbsbl.model.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scene;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Rig;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The corners of the sphere, the far end of the near field, odd tables, and what a geometry cannot
 * tell.
 */
class SpaceTest {
  private static final double FAR = Double.POSITIVE_INFINITY;
  private static final String UPPER = "elevation_range_deg: [0, 90]";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0, 90", "37, 89.7", "180, 45", "-179.99, 10", "179.99, 70", "90, 3", "-45, 0"})
  void aDirectionIsFoundAnywhere(double azimuth, double elevation) {
    for (Rig rig :
        List.of(
            Rig.inSpace(Rig.panel(4), UPPER),
            Rig.inSpace(Rig.ball(), "elevation_range_deg: [-90, 90]"))) {
      Bearings found = solve(rig, 1e-9, 1, new double[] {azimuth, elevation});
      assertThat(found.places())
          .singleElement()
          .satisfies(
              place ->
                  assertThat(place.degreesTo(new Place(azimuth, elevation, FAR)))
                      .isLessThan(elevation == 0 ? 0.3 : 0.02));
    }
  }

  @Test
  void aFlatArraysErrorBarsHoldAtTheHorizon() {
    Rig rig = Rig.inSpace(Rig.ball(), UPPER);
    double[][] ring =
        Arrays.stream(Rig.ball()).map(p -> new double[] {p[0], p[1], 0}).toArray(double[][]::new);
    for (Rig each : List.of(rig, Rig.inSpace(ring, UPPER))) {
      List<Bearings> frames =
          IntStream.range(0, 200)
              .mapToObj(seed -> solve(each, 0.03, seed, new double[] {seed, 4}))
              .filter(found -> found.places().size() == 1)
              .toList();
      assertThat(frames).hasSizeGreaterThan(190);
      assertThat(
              frames.stream()
                  .filter(
                      found ->
                          Math.abs(found.places().get(0).elevationDeg() - 4)
                              < 1.96 * found.deviations().get(0).elevationDeg())
                  .count())
          .isGreaterThan(175);
    }
  }

  @Test
  void aFlatArrayLooksDownIfAsked() {
    Bearings found =
        solve(
            Rig.inSpace(Rig.panel(4), "elevation_range_deg: [-80, -10]"),
            1e-6,
            1,
            new double[] {30, -40});
    assertThat(found.places().get(0).elevationDeg()).isCloseTo(-40, within(0.05));
  }

  @Test
  void aSourceOutsideTheElevationsIsNotListed() {
    Bearings found =
        solve(
            Rig.inSpace(Rig.ball(), "elevation_range_deg: [0, 60], range_deg: [90, 270]"),
            1e-3,
            1,
            new double[] {200, 30},
            new double[] {150, -50},
            new double[] {10, 20});
    assertThat(found.places())
        .singleElement()
        .satisfies(place -> assertThat(place.azimuthDeg()).isCloseTo(200, within(1.0)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"[4, .inf]", "[4, 3000]"})
  void aSourceTooFarToRangeSaysSo(String range) {
    Rig rig = Rig.nearLine(range);
    long honest =
        IntStream.range(0, 100)
            .mapToObj(seed -> solve(rig, 0.03, seed, new double[] {10, 1e6}))
            .filter(
                found ->
                    found.places().size() == 1
                        && Double.isInfinite(found.deviations().get(0).distanceM()))
            .count();
    assertThat(honest).isGreaterThan(92);
  }

  @Test
  void aTableMayBeUnevenCoverASectorAndHaveAnyPhases() throws IOException {
    double[] angles =
        IntStream.rangeClosed(0, 30)
            .mapToDouble(i -> 300 + 4 * i + 1.5 * Math.sin(i * i))
            .map(angle -> angle % 360)
            .toArray();
    Rig rig =
        Rig.tabulated(
            folder, angle -> Phasors.of(Rig.coupledRing(angle), n -> 1e3 * angle * angle), angles);
    assertThat(rig.recipe().warnings()).isEmpty();
    for (double angle = -57; angle < 58; angle += 7.3) {
      assertThat(solve(rig, 1e-5, 1, new double[] {angle}).places())
          .extracting(Place::azimuthDeg)
          .singleElement(InstanceOfAssertFactories.DOUBLE)
          .isCloseTo(angle, within(0.1));
    }
    assertThatThrownBy(() -> rig.recipe("model.range_deg=[0, 90]"))
        .hasMessageContaining("the manifold covers only -60.0°");
  }

  @Test
  void aTableMayHaveElevations() throws IOException {
    List<double[]> angles =
        IntStream.range(0, 37 * 10)
            .mapToObj(i -> new double[] {10 * (i % 37), 10 * Math.floorDiv(i, 37)})
            .toList();
    Rig ideal = Rig.inSpace(Rig.ball(), UPPER);
    Path table =
        Rig.save(folder, Matrix.beside(12, angles.stream().map(ideal.response()).toList()));
    Path degrees =
        Rig.save(
            folder,
            Matrix.ofRowMajor(
                angles.size(), angles.stream().flatMapToDouble(Arrays::stream).toArray(), null));
    Rig rig =
        new Rig(
            "type: doa, manifold: '" + table + "', manifold_deg: '" + degrees + "'",
            ideal.response());
    assertThat(solve(rig, 1e-5, 1, new double[] {123.4, 86}).places())
        .singleElement()
        .satisfies(place -> assertThat(place.degreesTo(new Place(123.4, 86, FAR))).isLessThan(0.1));
  }

  @Test
  void whatAGeometryCannotTellIsSaid() throws IOException {
    assertThatThrownBy(() -> Rig.nearLine("[4, 9]").recipe("model.elevation_range_deg=[0, 90]"))
        .hasMessageContaining("sensors on one line");
    assertThatThrownBy(() -> Rig.nearLine("[0, 9]").recipe())
        .hasMessageContaining("distances above 0");
    assertThat(Rig.inSpace(Rig.panel(4), "elevation_range_deg: [-90, 90]").recipe().warnings())
        .singleElement()
        .asString()
        .contains("both sides of a flat array");
    double[][] upright =
        Arrays.stream(Rig.panel(4))
            .map(p -> new double[] {0.9 * p[0], 0, 0.9 * p[1]})
            .toArray(double[][]::new);
    assertThat(Rig.inSpace(upright, "elevation_range_deg: [-60, 60]").recipe().warnings())
        .singleElement()
        .asString()
        .contains("cannot tell");
    assertThat(
            Rig.inSpace(upright, "elevation_range_deg: [-60, 60], range_deg: [0, 180]")
                .recipe()
                .warnings())
        .isEmpty();
    Rig coarse = Rig.tabulated(folder, Rig::coupledRing, new double[] {0, 60, 120, 180, 240, 300});
    assertThat(coarse.recipe().warnings()).anyMatch(warning -> warning.contains("too coarse"));
    assertThatThrownBy(() -> coarse.recipe("model.manifold_deg=[0, 10, 20, 30]"))
        .hasMessageContaining("8 × 6, but manifold_deg has 4 angles");
    assertThatThrownBy(() -> coarse.recipe("model.elevation_range_deg=[0, 90]"))
        .hasMessageContaining("the manifold has no elevations");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "noisy_rows: [3]",
        "dead_rows: [5]",
        "phase_error_deg: 8",
        "glitches: 2",
        "offset_db: 0",
        "diffuse_db: 10",
        "noise_spread_db: 15"
      })
  @Tag("slow")
  void aPanelsFaultsAddNoSources(String fault) {
    Rig rig =
        Rig.inSpace(
            Arrays.stream(Rig.panel(4)).map(p -> MathArrays.scale(0.8, p)).toArray(double[][]::new),
            UPPER);
    Scene scene =
        Scenes.of(
            "{"
                + rig.model().replace(UPPER, "angles_deg: [170, 40], elevations_deg: [30, 55]")
                + ", jitter_deg: 20, snapshots: 30, snr_db: 33, faults: {"
                + fault
                + "}}",
            1);
    Recipe recipe = rig.recipe();
    long right =
        IntStream.range(0, 50)
            .mapToObj(i -> scene.draw(1, i).frame())
            .filter(
                frame -> {
                  Directions found = Recipes.solve(recipe, frame, Directions.class);
                  return found.anglesDeg().length == 2 && found.ospaDeg(frame.truth()) < 3;
                })
            .count();
    assertThat(right).isGreaterThanOrEqualTo(45);
  }

  private static Bearings solve(Rig rig, double noise, long seed, double[]... sources) {
    Random random = new Random(seed);
    return Recipes.solve(
            rig.recipe(),
            rig.frame(random, List.of(sources), Rig.amplitudes(random, sources.length, 10), noise),
            Directions.class)
        .bearings();
  }
}

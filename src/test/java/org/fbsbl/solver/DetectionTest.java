package org.fbsbl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scene;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.channel.ChannelModel;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.model.linear.LinearModel;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Resolution;
import org.fbsbl.track.Ospa;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The default solver on sources and paths off the grid, against statistical bounds. */
class DetectionTest {
  private static final int FRAMES = 300;

  enum Layout {
    APART,
    HALF_A_BEAMWIDTH,
    COHERENT;

    ArrayScene scene(int sensors, double snrDb) {
      double[] angles =
          this == HALF_A_BEAMWIDTH
              ? new double[] {0, Math.toDegrees(1.0 / sensors), 40}
              : new double[] {-20, 5, 40};
      return new ArrayScene(
          line(sensors), angles, 3, null, new ArrayScene.Signals(10, 0, this == COHERENT), snrDb);
    }
  }

  static Stream<Object[]> scenes() {
    return Stream.of(Layout.values())
        .flatMap(
            layout ->
                Stream.of(16, 100)
                    .flatMap(n -> Stream.of(20, 30).map(snr -> new Object[] {layout, n, snr})));
  }

  @ParameterizedTest
  @MethodSource("scenes")
  void anglesReachTheBound(Layout layout, int sensors, int snrDb) {
    ArrayScene scene = layout.scene(sensors, snrDb);

    assertEfficient(
        Resolution.of(
            doa(sensors), scene.array().manifold(), frame -> scene.draw(1, frame), FRAMES));
  }

  @ParameterizedTest
  @MethodSource("scenes")
  void delaysReachTheBound(Layout layout, int subcarriers, int snrDb) {
    // Subcarriers 1 MHz apart see a delay of τ µs as a line with phase sign −1 sees sin θ = 2τ.
    ArrayScene angles = layout.scene(subcarriers, snrDb);
    ArrayScene scene =
        new ArrayScene(
            SensorArray.uniformLine(subcarriers, 0.5, -1, null),
            angles.places().stream().mapToDouble(Place::azimuthDeg).toArray(),
            3,
            null,
            angles.signals(),
            snrDb);
    Recipe recipe =
        Recipes.of(
            "model: {type: channel, frequencies_hz: {start: 0, step: 1e6, count: "
                + subcarriers
                + "}}");
    IntFunction<Scene.Draw> draws =
        frame -> {
          Scene.Draw draw = scene.draw(2, frame);
          return new Scene.Draw(
              draw.frame(),
              draw.signal(),
              draw.noiseVariance(),
              Arrays.stream(draw.positions()).map(u -> u / 2e6).toArray(),
              draw.amplitudes());
        };

    assertEfficient(
        Resolution.of(
            recipe, ((ChannelModel) recipe.model()).continuum().manifold(), draws, FRAMES));
  }

  @ParameterizedTest
  @CsvSource({
    "4, 1, 0.01",
    "4, 100, 0.01",
    "8, 2, 0.01",
    "16, 10, 0.01",
    "100, 1, 0.01",
    "100, 100, 0.05",
    "16, 1, 0.2"
  })
  void noiseAloneIsDetectedAtTheStatedRate(int sensors, int snapshots, double falseAlarm) {
    ArrayScene noise =
        new ArrayScene(
            line(sensors), new double[0], 0, null, ArrayScene.Signals.independent(snapshots), 0);

    assertFalseAlarms(doa(sensors, "solver.false_alarm=" + falseAlarm), noise, falseAlarm);
  }

  @ParameterizedTest
  @CsvSource({"10, 20", "10, 25", "50, 20"})
  void aClosePairAtBroadsideOfASmallArrayIsNoCorrelatedNoise(int snapshots, int snrDb) {
    ArrayScene scene =
        new ArrayScene(
            line(8),
            new double[] {0, 7, 40},
            3,
            null,
            ArrayScene.Signals.independent(snapshots),
            snrDb);
    Recipe recipe = doa(8);

    assertThat(
            IntStream.range(0, FRAMES)
                .filter(i -> angles(recipe, scene.draw(2, i).frame()).length == 3)
                .count())
        .isGreaterThan(FRAMES * 97 / 100);
  }

  @Test
  @Tag("slow")
  void theRateHoldsOnTheGridWithKnownNoiseAndForBlocks() {
    ArrayScene noise =
        new ArrayScene(line(16), new double[0], 0, null, ArrayScene.Signals.independent(3), 0);
    GaussianScene blocks =
        new GaussianScene(
            GaussianScene.dictionary(50, 100, false, 1),
            5,
            GaussianScene.Weights.independent(0),
            0);

    assertFalseAlarms(doa(16, "model.refine=false"), noise, 0.01);
    assertFalseAlarms(doa(16, "solver.noise_variance=16"), noise, 0.01);
    assertFalseAlarms(
        new Recipe(
            new LinearModel.Shared(Dictionary.of(blocks.phi()).inBlocksOf(5)), Fbsbl.defaults()),
        blocks,
        0.01);
  }

  @Test
  void resultsHardlyDependOnTheGrid() {
    Frame frame = Layout.HALF_A_BEAMWIDTH.scene(16, 25).draw(1, 0).frame();
    double[] usual = angles(doa(16), frame);

    for (int points : new int[] {8, 57, 1000}) {
      assertThat(angles(doa(16, "model.grid_points=" + points), frame))
          .hasSize(3)
          .containsExactly(usual, within(0.01));
    }
  }

  @Test
  void aSourceIsFollowedAcrossTheWrapAndUpToTheEdgeOfTheRange() {
    Recipe ring =
        Recipes.of(
            "model: {type: doa, positions_m: [[0.3, 0], [0, 0.3], [-0.3, 0], [0, -0.3], [0.1,"
                + " 0.1]], frequency_hz: 1, speed_m_s: 1, phase_sign: 1}");
    ArrayScene behind =
        new ArrayScene(
            ((DoaModel) ring.model()).array(),
            new double[] {180},
            1,
            null,
            ArrayScene.Signals.independent(10),
            40);
    ArrayScene atTheEdge =
        new ArrayScene(
            line(16), new double[] {29.3}, 0.5, null, ArrayScene.Signals.independent(10), 40);
    Recipe sector = doa(16, "model.range_deg=[-30, 30]", "solver.false_alarm=1e-4");

    for (int i = 0; i < 20; i++) {
      Frame frame = behind.draw(1, i).frame();
      double[] found = angles(ring, frame);
      assertThat(found).hasSize(1);
      assertThat(found[0]).isBetween(-180.0, 180.0);
      assertThat(Math.IEEEremainder(found[0] - frame.truth().anglesDeg()[0], 360))
          .isCloseTo(0, within(0.5));
      Frame inside = atTheEdge.draw(1, i).frame();
      assertThat(angles(sector, inside)).containsExactly(inside.truth().anglesDeg(), within(0.1));
    }
  }

  @Test
  void maxActiveKeepsTheStrongest() {
    Matrix y = line(16).manifold().responses(-0.5, 0.1, 0.6).times(Matrix.vector(1, 0.2, 3));

    Recovery.Located found =
        Recipes.solve(
            doa(16, "solver.max_active=2"), Frame.of(y, Frame.Truth.NONE), Recovery.Located.class);

    assertThat(found.arrivals().coordinates(0))
        .containsExactly(new double[] {0.6, -0.5}, within(0.002));
  }

  @Test
  void anExactFitOffTheGridIsExact() {
    Matrix y = line(16).manifold().responses(-0.512, 0.1234, 0.2).times(Matrix.vector(3, -2, 1));

    Recovery.Located found =
        Recipes.solve(doa(16), Frame.of(y, Frame.Truth.NONE), Recovery.Located.class);

    assertThat(found.arrivals().coordinates(0))
        .containsExactly(new double[] {-0.512, 0.1234, 0.2}, within(1e-6));
  }

  /** Gain and phase errors of 10%, or a wavefront that is bent by a radian at the array's ends. */
  @ParameterizedTest
  @CsvSource({
    "16, 1, 0.1, 0",
    "16, 50, 0.1, 0",
    "64, 50, 0.1, 0",
    "16, 1, 0, 1",
    "16, 50, 0, 1",
    "64, 1, 0, 1"
  })
  void modelErrorNeitherMovesNorSplitsStrongSources(
      int sensors, int snapshots, double gainError, double bend) {
    Random random = new Random(1);
    Recipe recipe = doa(sensors);
    int intact = 0;
    for (int frame = 0; frame < 30; frame++) {
      double[] truth = {-0.4 + 0.1 * random.nextDouble(), 0.3 + 0.1 * random.nextDouble()};
      Matrix steering = Matrix.zeros(sensors, 2, true);
      for (int n = 0; n < sensors; n++) {
        double gain = 1 + gainError * random.nextGaussian();
        double phase =
            gainError * random.nextGaussian() + bend * Math.pow(2.0 * n / (sensors - 1) - 1, 2);
        for (int source = 0; source < 2; source++) {
          steering.set(
              n,
              source,
              gain * Math.cos(Math.PI * n * truth[source] + phase),
              gain * Math.sin(Math.PI * n * truth[source] + phase));
        }
      }
      Matrix signals =
          snapshots == 1 ? Matrix.vector(1, -1) : Matrices.gaussian(random, 2, snapshots, true);
      Matrix y =
          Matrices.plus(
              steering.times(signals),
              Matrices.gaussian(random, sensors, snapshots, true).scaled(0.02));

      Arrivals arrivals =
          Recipes.solve(recipe, Frame.of(y, Frame.Truth.NONE), Recovery.Located.class).arrivals();

      double[] two = Arrays.stream(arrivals.coordinates(0)).limit(2).sorted().toArray();
      boolean inPlace =
          Math.max(Math.abs(two[0] - truth[0]), Math.abs(two[1] - truth[1])) < 0.15 * 2 / sensors;
      intact +=
          inPlace
                  && (arrivals.coordinates(0).length == 2
                      || arrivals.powersDb()[2] < arrivals.powersDb()[1] - 8)
              ? 1
              : 0;
    }
    assertThat(intact).isGreaterThanOrEqualTo(28);
  }

  @Test
  void weakIndependentSourcesAreNotTakenForModelError() {
    double[] truth = {-0.71, -0.4, -0.33, 0.02, 0.25, 0.5, 0.58, 0.83};
    Random random = new Random(1);
    Matrix signals =
        Matrices.gaussian(random, 8, 20, true)
            .withRowsScaled(IntStream.range(0, 8).mapToDouble(i -> Math.pow(0.5, i)).toArray());
    Matrix y =
        Matrices.plus(
            line(32).manifold().responses(truth).times(signals),
            Matrices.gaussian(random, 32, 20, true).scaled(1e-3));

    Recovery.Located found =
        Recipes.solve(doa(32), Frame.of(y, Frame.Truth.NONE), Recovery.Located.class);

    assertThat(found.arrivals().coordinates(0)).containsExactly(truth, within(1e-3));
  }

  @Test
  void learningTheSnapshotCorrelationRecoversMostOfItsGain() {
    ArrayScene scene =
        new ArrayScene(
            line(32),
            new double[] {-20, 5, 40},
            3,
            null,
            new ArrayScene.Signals(10, 0.95, false),
            6);
    ToDoubleFunction<String> ospa =
        correlation -> {
          Recipe recipe = doa(32, "model.snapshot_correlation=" + correlation);
          return IntStream.range(0, 200)
              .mapToObj(i -> scene.draw(1, i).frame())
              .mapToDouble(
                  frame -> Ospa.degrees(angles(recipe, frame), frame.truth().anglesDeg(), false))
              .average()
              .orElseThrow();
        };

    double ignored = ospa.applyAsDouble("0");
    double gain = ignored - ospa.applyAsDouble("0.95");
    double learned = ignored - ospa.applyAsDouble("learn");

    assertThat(gain).isGreaterThan(0.3);
    assertThat(learned).isGreaterThan(0.6 * gain);
  }

  private static void assertEfficient(Resolution resolution) {
    assertThat(resolution.rightCount()).isGreaterThanOrEqualTo(0.95);
    assertThat(resolution.overBound()).isLessThanOrEqualTo(1.2);
    assertThat(resolution.coverage()).isBetween(0.90, 0.98);
  }

  private static void assertFalseAlarms(Recipe recipe, Scene noise, double rate) {
    int frames = (int) (40 / rate);
    long alarms =
        IntStream.range(0, frames)
            .filter(i -> !Recipes.estimate(recipe, noise.draw(1, i).frame()).components().isEmpty())
            .count();
    assertThat((double) alarms / frames).isBetween(rate / 2, 2 * rate);
  }

  private static double[] angles(Recipe recipe, Frame frame) {
    return Recipes.solve(recipe, frame, Directions.class).anglesDeg();
  }

  private static SensorArray line(int sensors) {
    return SensorArray.uniformLine(sensors, 0.5, 1, null);
  }

  private static Recipe doa(int sensors, String... overrides) {
    return Recipes.of(
        "model: {type: doa, spacing_wavelengths: 0.5, phase_sign: 1, sensors: " + sensors + "}",
        overrides);
  }
}

package org.fbsbl.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.channel.ChannelModel;
import org.fbsbl.model.channel.ChannelScene;
import org.fbsbl.model.channel.Multipath;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Oracle;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The adaptive schedule's error, against the oracle and against Algorithm 1. */
@Tag("slow")
class ReconstructionTest {
  private static final Matrix PHI = GaussianScene.dictionary(200, 400, false, 1);
  private static final Dictionary BLOCKS = Dictionary.of(PHI).inBlocksOf(10);

  @ParameterizedTest
  @CsvSource({
    "DETECT, 4, 0, 15, 0.2",
    "RECONSTRUCT, 4, 0, 15, 0.2",
    "DETECT, 12, 0, 30, 1",
    "DETECT, 16, 0, 40, 1",
    "DETECT, 6, 50, 70, 1",
    "RECONSTRUCT, 4, 0, 0, 1"
  })
  void gaussianBlocksComeCloseToTheOracle(
      Goal goal, int active, double spreadDb, double snrDb, double gapDb) {
    GaussianScene scene =
        new GaussianScene(PHI, 10, new GaussianScene.Weights(active, 1, spreadDb, 0, 0), snrDb);

    assertThat(nmseDb(Fbsbl.defaults().withGoal(goal), BLOCKS, i -> scene.draw(1, i).frame(), 150))
        .isLessThan(Oracle.nmseDb(scene, 150) + gapDb);
  }

  /** No block of these pays alone, and the first few do not pay together. */
  @Test
  void aLargeCrowdThatHidesItselfIsUncovered() {
    Matrix phi = GaussianScene.dictionary(300, 600, false, 1);
    GaussianScene scene = new GaussianScene(phi, 4, GaussianScene.Weights.independent(35), 25);

    assertThat(
            nmseDb(
                Fbsbl.defaults(),
                Dictionary.of(phi).inBlocksOf(4),
                i -> scene.draw(1, i).frame(),
                10))
        .isLessThan(-24);
  }

  @Test
  void theSearchAlwaysEndsByItself() {
    GaussianScene scene = new GaussianScene(PHI, 10, GaussianScene.Weights.independent(6), 2);

    Fbsbl oneSearch = Fbsbl.defaults().withNoise(NoiseModel.WHITE);

    for (int i = 0; i < 1000; i++) {
      Matrix y = scene.draw(1, i).frame().y().withRows(200);
      assertThat(oneSearch.solve(BLOCKS, y).iterations()).isLessThan(40);
      assertThat(Fbsbl.defaults().solve(BLOCKS, y).converged()).isTrue();
    }
  }

  /** A decaying DCT spectrum, of whose 128 samples 64 random mixtures are measured. */
  @ParameterizedTest
  @CsvSource({"1, 1", "1.5, 1", "1, 8", "1.5, 8"})
  void compressibleSignalsDoAsWellAsTheBetterAlgorithmOne(double decay, int blockSize) {
    Matrix dct = Matrix.zeros(128, 128, false);
    for (int n = 0; n < 128; n++) {
      for (int k = 0; k < 128; k++) {
        dct.set(
            n,
            k,
            Math.sqrt((k == 0 ? 1.0 : 2.0) / 128) * Math.cos(Math.PI * (n + 0.5) * k / 128),
            0);
      }
    }
    Matrix phi = GaussianScene.dictionary(64, 128, false, 2).times(dct);
    IntFunction<Frame> frames =
        i -> {
          Random random = new Random(7919L * i);
          Matrix x =
              Matrix.vector(
                  IntStream.range(0, 128)
                      .mapToDouble(k -> random.nextGaussian() * Math.pow(k + 1, -decay))
                      .toArray());
          Matrix signal = phi.times(x);
          Matrix y =
              Matrices.plus(
                  signal, Matrices.gaussian(random, 64, 1, false).scaled(0.01 * signal.norm() / 8));
          return Frame.of(y, new Frame.Truth(FlatMatrix.of("true_x", x), null, null, null));
        };
    Dictionary dictionary = Dictionary.of(phi).inBlocksOf(blockSize);
    Fbsbl paper = Fbsbl.using(Algorithm.PAPER).withMaxIterations(100);

    double better =
        Math.min(
            nmseDb(paper, dictionary, frames, 40),
            nmseDb(paper.withPrior(Hyperprior.JEFFREYS), dictionary, frames, 40));
    double ours = nmseDb(Fbsbl.defaults().withGoal(Goal.RECONSTRUCT), dictionary, frames, 40);

    assertThat(ours).isLessThan(better + 1);
  }

  @Test
  void learningTheBlockCorrelationRecoversMostOfItsGain() {
    GaussianScene scene =
        new GaussianScene(PHI, 10, new GaussianScene.Weights(4, 1, 0, 0.95, 0), 5);
    ToDoubleFunction<Correlation> nmse =
        correlation ->
            nmseDb(
                Fbsbl.defaults(),
                BLOCKS.withBlockCorrelation(correlation),
                i -> scene.draw(1, i).frame(),
                100);

    double ignored = nmse.applyAsDouble(Correlation.NONE);
    double gain = ignored - nmse.applyAsDouble(Correlation.ar1(0.95));
    double learned = ignored - nmse.applyAsDouble(Correlation.LEARN);

    assertThat(gain).isGreaterThan(1);
    assertThat(learned).isGreaterThan(0.8 * gain);
  }

  @Test
  void neighboursOnAFineGridAreToldApart() {
    SensorArray array = SensorArray.uniformLine(16, 0.5, 1, null);
    Grid grid = new LineGrid(new Interval(-1, 1, true), 64);
    Dictionary dictionary = Dictionary.of(array.manifold().over(grid).matrix());
    ArrayScene scene =
        new ArrayScene(
            array, new double[] {0, 3.6, 40}, 0, grid, ArrayScene.Signals.independent(10), 35);

    long exact =
        IntStream.range(0, 100)
            .filter(
                i ->
                    Arrays.equals(
                        Fbsbl.defaults()
                            .solve(dictionary, scene.draw(1, i).frame().y().withRows(16))
                            .support(),
                        new int[] {32, 34, 53}))
            .count();

    assertThat(exact).isGreaterThanOrEqualTo(95);
  }

  @Test
  void clustersOfTapsMoveOffTheGridTogether() {
    Recipe recipe =
        Recipes.of(
            "model: {type: channel, frequencies_hz: {start: 0, step: 1e6, count: 64}, cluster_taps:"
                + " 4}");
    Manifold subcarriers = ((ChannelModel) recipe.model()).continuum().manifold();
    ChannelScene scene =
        new ChannelScene(
            subcarriers, subcarriers, 2, new ChannelScene.Clusters(2, 6, 0, 400e-9, 20e-9, 6), 20);

    double nmse =
        IntStream.range(0, 30)
            .mapToObj(i -> scene.draw(1, i).frame())
            .mapToDouble(
                frame ->
                    Math.pow(
                        Matrices.relativeError(
                            Recipes.solve(recipe, frame, Multipath.class).channel(),
                            frame.truth().channel().withRows(64)),
                        2))
            .average()
            .orElseThrow();

    // Two clusters span about 6 of the 64 dimensions, so at best 10 dB of the noise goes.
    assertThat(10 * Math.log10(nmse)).isLessThan(-20 - 8);
  }

  private static double nmseDb(
      Fbsbl solver, Dictionary dictionary, IntFunction<Frame> frames, int count) {
    ToDoubleFunction<Frame> nmse =
        frame ->
            Math.pow(
                Matrices.relativeError(
                    solver.solve(dictionary, frame.y().withRows(dictionary.rows())).weights(),
                    frame.truth().x().withRows(dictionary.columns())),
                2);
    return 10
        * Math.log10(
            IntStream.range(0, count).mapToObj(frames).mapToDouble(nmse).average().orElseThrow());
  }

  /**
   * Least squares that is told the 13 lines keeps 1.5 × 13 / 128 of the noise. Weak ones cannot be
   * found, which costs more.
   */
  @ParameterizedTest
  @CsvSource({"0, 2.3", "5, 1.8", "20, 0.4"})
  void linesThatFadeIntoTheNoiseAreKept(double snrDb, double gapDb) {
    String model = "type: channel, frequencies_hz: {start: 0, step: 1, count: 128}";
    Scene scene =
        Scenes.of(
            "{"
                + model
                + ", clusters: 13, delay_range_s: [-0.5, 0.5], decay_db: 0, snr_db: "
                + snrDb
                + "}",
            1);
    Recipe recipe = Recipes.of("model: {" + model + "}");

    double nmse =
        IntStream.range(0, 300)
            .mapToObj(i -> scene.draw(1, i).frame())
            .mapToDouble(frame -> Recipes.solve(recipe, frame, Multipath.class).nmse(frame.truth()))
            .average()
            .orElseThrow();

    assertThat(10 * Math.log10(nmse)).isLessThan(10 * Math.log10(1.5 * 13 / 128) - snrDb + gapDb);
  }
}

package org.fbsbl.solver.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.core.ToeplitzPosterior;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.manifold.Surroundings;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.RowNoise;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Scenes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenseTest {
  /** Absolute frequencies, with gaps, over a part of the delays or all of them. */
  @ParameterizedTest
  @CsvSource({"20, 3, 1e-7", "200, 40, 1e-7", "200, 1000, 5e-7", "30, 2, 5e-7"})
  void aCombGivesThePosteriorOfThePlainMatrices(int teeth, int gapEvery, double reach) {
    double[] rates =
        IntStream.range(0, teeth)
            .filter(n -> n % gapEvery != 1)
            .mapToDouble(n -> -2 * Math.PI * (2.4e9 + 1e6 * n))
            .toArray();
    Design design =
        Design.of(
            new Continuum(
                new PhaseRamp(rates, Phasors.unitGains(rates.length)),
                new LineGrid(new Interval(-reach, reach, false), 2 * teeth),
                1,
                true),
            Surroundings.NONE);
    Random random = new Random(teeth);
    BitSet dropped = BitSet.valueOf(new long[] {4});
    RowNoise white = RowNoise.white(rates.length);
    for (RowNoise rows :
        List.of(
            white,
            white.withDropped(dropped),
            white.withVariances(random.doubles(rates.length, 0.5, 2).toArray()))) {
      Support support =
          Support.ofAllBlocks(
                  new Problem(
                      design,
                      Matrices.gaussian(random, rates.length, 2, true),
                      Noise.UNKNOWN.withShape(rows.shape(), 0)))
              .keeping(member -> member % 7 != 0);
      double[] ridges = random.doubles(support.count(), -8, 5).map(Math::exp).toArray();
      Posterior fast = new ToeplitzPosterior(support, ridges);
      Posterior plain = ActiveSet.of(support, ridges);
      assertThat(Matrices.relativeError(fast.weights(0), plain.weights(0))).isLessThan(1e-6);
      assertThat(fast.logEvidence()).isCloseTo(plain.logEvidence(), within(1e-5));
      assertThat(fast.residualEnergy()).isCloseTo(plain.residualEnergy(), within(1e-6));
      IntStream.range(0, ridges.length)
          .forEach(
              member ->
                  assertThat(fast.determined(member))
                      .isCloseTo(plain.determined(member), within(1e-6)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 12, 25, 60})
  void reconstructionIsNoWorseThanDetection(int paths) {
    String channel = "type: channel, frequencies_hz: {start: 0, step: 312500, count: 64}";
    Scene scene = Scenes.of("{" + channel + ", clusters: " + paths + ", snr_db: 20}", 1);
    ToDoubleFunction<String> nmse =
        goal ->
            nmseDb(
                Recipes.of("model: {" + channel + "}", "solver.goal=" + goal),
                i -> scene.draw(1, i).frame());
    assertThat(nmse.applyAsDouble("reconstruct"))
        .isLessThan(Math.min(-22.5, nmse.applyAsDouble("detect") + 0.3));
  }

  /** Without its sixth path, this frame looks as if the rows at its edges were faulty. */
  @Test
  void aSearchDoesNotGiveUpOnFaultsThatStandInForAPath() {
    String channel = "type: channel, frequencies_hz: {start: 0, step: 312500, count: 24}";
    Frame frame =
        Scenes.of("{" + channel + ", clusters: 6, antennas: 6, snr_db: 28}", 1).draw(1, 82).frame();
    Recipe recipe = Recipes.of("model: {" + channel + "}");
    Estimate estimate = Recipes.estimate(recipe, frame);

    assertThat(estimate.suspectRows()).isEmpty();
    assertThat(recipe.model().interpret(estimate).nmse(frame.truth())).isLessThan(1e-3);
  }

  /** A sparse fit of these frames errs so much at the band's edges that they look glitched. */
  @Test
  void theEdgesOfADiffuseChannelAreNotBlamed() {
    String channel =
        "type: channel, output_frequencies_hz: {start: 0, step: 312500, count: 501},"
            + " frequencies_hz: "
            + IntStream.range(0, 501)
                .filter(n -> Math.abs(n - 250) > 2 && n % 80 != 7)
                .mapToObj(n -> 312_500.0 * n)
                .toList();
    Scene scene =
        Scenes.of(
            "{"
                + channel
                + ", clusters: 200, antennas: 2, snr_db: 25, delay_range_s: [0, 4e-7], decay_db:"
                + " 25}",
            1);
    Recipe recipe = Recipes.of("model: {" + channel + "}");

    assertThat(
            IntStream.of(27, 47, 61)
                .mapToObj(i -> Recipes.estimate(recipe, scene.draw(1, i).frame()).suspectRows()))
        .allSatisfy(rows -> assertThat(rows).isEmpty());
  }

  @Test
  void theOrderOfUnrelatedColumnsDoesNotMatter() {
    Matrix phi = GaussianScene.dictionary(64, 128, false, 2);
    Fbsbl solver = Fbsbl.defaults().withGoal(Goal.RECONSTRUCT);
    long alike =
        IntStream.range(0, 10)
            .filter(
                seed -> {
                  SeededRandom random = new SeededRandom(seed, 0);
                  int[] order = random.choose(128, 128);
                  Matrix y =
                      phi.times(
                          random
                              .gaussian(128, 1, false)
                              .withRowsScaled(
                                  Arrays.stream(random.choose(128, 128))
                                      .mapToDouble(k -> 1 / (k + 1.0))
                                      .toArray()));
                  Matrix shuffled =
                      Matrix.beside(
                          64,
                          Arrays.stream(order)
                              .mapToObj(column -> phi.columnRange(column, 1))
                              .toList());
                  double[] plain = solver.solve(Dictionary.of(phi), y).weights().rowMajorRe();
                  return Matrices.relativeError(
                          solver.solve(Dictionary.of(shuffled), y).weights(),
                          Matrix.vector(
                              Arrays.stream(order).mapToDouble(column -> plain[column]).toArray()))
                      < 1e-6;
                })
            .count();
    assertThat(alike).isGreaterThanOrEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource({"reconstruct, 4, 0, 1.5", "detect, 4, 0, 1.5", "reconstruct, 4, 8, 2.5"})
  @Tag("slow")
  void runsOfUnknownLengthsComeCloseToTheOracle(
      String goal, int runs, double stepDb, double gapDb) {
    Matrix phi = GaussianScene.dictionary(96, 256, false, 1);
    IntFunction<Frame> frames =
        i -> {
          SeededRandom random = new SeededRandom(5, i);
          int[] cuts =
              IntStream.concat(
                      IntStream.of(0, 40),
                      Arrays.stream(random.choose(runs - 1, 39)).map(cut -> cut + 1))
                  .sorted()
                  .toArray();
          int[] gaps = Arrays.stream(random.choose(runs, 217)).sorted().toArray();
          double[] sizes = new double[256];
          IntStream.range(0, runs)
              .forEach(
                  run ->
                      Arrays.fill(
                          sizes,
                          gaps[run] + cuts[run],
                          gaps[run] + cuts[run + 1],
                          Math.sqrt(SeededRandom.fromDecibels(-stepDb * run))));
          Matrix x = random.gaussian(256, 1, false).withRowsScaled(sizes);
          return Frame.of(
              random.addNoise(phi.times(x), phi.times(x).energy() / 96 / 100),
              new Frame.Truth(FlatMatrix.of("true_x", x), null, null, null));
        };
    Function<String, Recipe> recipe =
        yaml ->
            Recipe.read(
                Yaml.parse(yaml, "job", Storage.workingFolder(), List.of()),
                new DataFiles(new Storage(new Configuration()), table -> Map.of())
                    .withArrays(Map.of(DataFiles.SUPPLIED, List.of(phi))));
    Recipe learning =
        recipe.apply("{model: {type: linear, block_size: learn}, solver: {goal: " + goal + "}}");
    double oracle =
        nmseDb(recipe.apply("{model: {type: linear}, solver: {algorithm: oracle}}"), frames);
    assertThat(nmseDb(learning, frames)).isLessThan(oracle + gapDb);
    if (goal.equals("detect")) {
      assertThat(
              IntStream.range(0, 30)
                  .filter(
                      i ->
                          Recipes.estimate(
                                      learning,
                                      Frame.of(
                                          new SeededRandom(6, i).gaussian(96, 1, false),
                                          Frame.Truth.NONE))
                                  .support()
                                  .length
                              > 0)
                  .count())
          .isLessThan(3);
    }
  }

  private static double nmseDb(Recipe recipe, IntFunction<Frame> frames) {
    return 10
        * Math.log10(
            IntStream.range(0, 50)
                .mapToObj(frames)
                .mapToDouble(
                    frame -> Recipes.solve(recipe, frame, Recovery.class).nmse(frame.truth()))
                .average()
                .orElseThrow());
  }
}

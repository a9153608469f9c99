package org.fbsbl.solver.fault;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.linear.LinearModel;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames that are tiny, or mostly faults, still get a finite estimate. */
class OddFramesTest {
  private static final int FRAMES = 400;

  @ParameterizedTest
  @ValueSource(strings = {"doa", "channel", "linear"})
  void noFaultFailsAFrame(String type) {
    Random random = new Random(1);
    for (int i = 0; i < FRAMES; i++) {
      int rows = 2 + random.nextInt(random.nextBoolean() ? 5 : 22);
      Recipe recipe = recipe(type, rows, random);
      Frame frame = Frame.of(oddFrame(rows, 1 + random.nextInt(9), random), Frame.Truth.NONE);

      assertThat(Recipes.estimate(recipe, frame).weights().norm()).as("frame %d", i).isFinite();
    }
  }

  private static Recipe recipe(String type, int rows, Random random) {
    return switch (type) {
      case "doa" ->
          Recipes.of(
              "model: {type: doa, spacing_wavelengths: 0.5, phase_sign: 1, sensors: " + rows + "}",
              "model.refine=" + (random.nextInt(4) > 0));
      case "channel" ->
          Recipes.of(
              "model: {type: channel, frequencies_hz: {start: 0, step: 1e6, count: " + rows + "}}");
      default ->
          new Recipe(
              new LinearModel.Shared(
                  Dictionary.of(Matrices.gaussian(random, rows, 12, true))
                      .inBlocksOf(1 + random.nextInt(4))),
              Fbsbl.defaults());
    };
  }

  private static Matrix oddFrame(int rows, int columns, Random random) {
    Matrix y =
        Matrices.gaussian(random, rows, 1, true)
            .times(Matrices.gaussian(random, 1, columns, true))
            .minus(
                Matrices.gaussian(random, rows, columns, true)
                    .scaled(Math.pow(10, 1 - 5 * random.nextDouble())));
    for (int faults = random.nextInt(4); faults > 0; faults--) {
      int row = 1 + random.nextInt(rows - 1);
      double gain = random.nextBoolean() ? 0 : Math.pow(10, 3 * random.nextGaussian());
      if (random.nextBoolean()) {
        y.setBlock(row, 0, y.rowRange(row, 1).scaled(gain));
      } else {
        y.set(row, random.nextInt(columns), gain, 0);
      }
    }
    return y;
  }
}

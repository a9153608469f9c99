package org.fbsbl.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseKeysTest {
  private static final String DOA =
      "model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}";

  @ParameterizedTest
  @CsvSource({
    "solver.max_iterations=9, AUTO",
    "solver.schedule=paper, WHITE",
    "solver.algorithm=bsbl-em, WHITE",
    "solver.noise=White, WHITE",
    "solver.noise=unequal, UNEQUAL",
    "solver.noise=diffuse, DIFFUSE"
  })
  void aWordChoosesTheNoise(String setting, NoiseModel expected) {
    assertThat(Recipes.of(DOA, setting).solver().noiseModel()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solver.noise=auto    | solver.schedule=paper           | auto needs the adaptive schedule
          solver.noise=whte    | solver.schedule=paper           | auto, white, unequal, diffuse, or a file
          model.missing=skip   | solver.schedule=paper           | model.missing: only the adaptive
          solver.noise=diffuse | model={type: linear, rows: 4}   | only a doa model
          """)
  void whatCannotWorkIsRefused(String one, String other, String reason) {
    assertThatThrownBy(() -> Recipes.of(DOA, one, other)).hasMessageContaining(reason);
  }

  @Test
  void aCovarianceSuitsAnyAlgorithmAndMustSuitTheRows(@TempDir Path folder) throws IOException {
    Cli.save(Matrix.identity(8, true), folder.resolve("noise.npy"));
    String file = "solver.noise=" + folder.resolve("noise.npy");

    assertThat(Recipes.of(DOA, file, "solver.schedule=paper").solver().noiseModel())
        .isEqualTo(NoiseModel.GIVEN);
    assertThatThrownBy(() -> Recipes.of(DOA, file, "model.sensors=6"))
        .hasMessageContainingAll("solver.noise", "is 8 × 8, expected 6 × 6");
  }

  @Test
  void aMissingSampleIsRejectedOrSkippedButInfinityIsRejected() {
    Frame frame = Campaigns.SCENE.draw(1, 0).frame();
    Recipe skipping = Recipes.of(DOA, "model.missing=skip");

    frame.y().re()[5] = Double.NaN;
    assertThatThrownBy(() -> Recipes.estimate(Recipes.of(DOA), frame))
        .hasMessageContainingAll("y_re holds NaN or null at index 5", "model.missing");
    assertThat(Recipes.estimate(skipping, frame).components()).hasSize(2);

    frame.y().re()[9] = Double.POSITIVE_INFINITY;
    assertThatThrownBy(() -> Recipes.estimate(skipping, frame))
        .hasMessageContaining("Infinity at index 9")
        .hasMessageNotContaining("model.missing");
  }
}

package org.fbsbl.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings that do nothing, but that a release has accepted, still run and are named. */
class IdleSettingsTest {
  private static final Dictionary COLUMNS = Dictionary.of(Matrix.identity(4, false));

  @Test
  void aProgramIsWarnedOnce() {
    Fbsbl reconstruct = Fbsbl.defaults().withFalseAlarm(0.1).withGoal(Goal.RECONSTRUCT);
    Correlation correlated = Correlation.ar1(0.5);

    assertThat(logOfTwoSolves(reconstruct, COLUMNS))
        .containsOnlyOnce("withFalseAlarm has no effect");
    assertThat(logOfTwoSolves(Fbsbl.defaults(), COLUMNS.withBlockCorrelation(correlated)))
        .containsOnlyOnce("withBlockCorrelation has no effect");
    assertThat(
            logOfTwoSolves(
                reconstruct.withGoal(Goal.DETECT),
                COLUMNS.inBlocksOf(2).withBlockCorrelation(correlated)))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type: linear, rows: 2                                             | 1
          type: linear, rows: 2, block_sizes: [1, 2]                        | 0
          type: doa, sensors: 4, spacing_wavelengths: 0.5, phase_sign: 1    | 1
          type: channel, frequencies_hz: [0, 1, 2, 3]                       | 1
          type: channel, frequencies_hz: [0, 1, 2, 3], cluster_taps: 2      | 0
          """)
  void aJobIsWarned(String model, int warnings) {
    assertThat(Recipes.of("model: {block_correlation: 0.5, " + model + "}").warnings())
        .hasSize(warnings)
        .allMatch(warning -> warning.startsWith("model.block_correlation has no effect"));
  }

  @Test
  void aLimitThatTurnsLearningOffIsNamed() {
    assertThat(
            Recipes.of("model: {type: linear, rows: 2, block_size: learn}", "solver.max_active=3")
                .warnings())
        .singleElement()
        .asString()
        .startsWith("solver.max_active turns");
  }

  private static String logOfTwoSolves(Fbsbl solver, Dictionary dictionary) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
    Logger logger = Logger.getLogger(Fbsbl.class.getName());
    logger.addHandler(handler);
    solver.solve(dictionary, Matrix.vector(9, 0.1, 0.2, 0.1));
    solver.solve(dictionary, Matrix.vector(0.1, 9, 0.2, 0.1));
    handler.close();
    logger.removeHandler(handler);
    return log.toString(StandardCharsets.UTF_8);
  }
}

package org.fbsbl.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.BlockEvidence;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Lane;
import org.fbsbl.testing.Json;
import org.fbsbl.testing.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReferenceCasesTest {
  private static final Path CASES = Path.of("src/test/resources/reference-cases");

  static Stream<Path> rowsOfTableOne() throws IOException {
    return Files.list(CASES)
        .filter(file -> file.getFileName().toString().startsWith("row-"))
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("rowsOfTableOne")
  void algorithmOneMatchesTheSlowImplementation(Path file) {
    JsonNode reference = Json.read(file);
    JsonNode model = reference.get("model");
    int rows = reference.get("rows").asInt();
    Dictionary dictionary =
        Dictionary.of(Json.matrix(reference, "phi", rows))
            .inBlocks(Json.integers(model.get("block_sizes")))
            .withBlockCorrelation(Correlation.ar1(model.path("block_correlation").asDouble()))
            .withSnapshotCorrelation(
                Correlation.ar1(model.path("snapshot_correlation").asDouble()));

    for (JsonNode frame : reference.get("frames")) {
      Estimate estimate =
          solver(reference.get("solver")).solve(dictionary, Json.matrix(frame, "y", rows));

      JsonNode expected = frame.get("expected");
      assertThat(estimate.converged()).isTrue();
      assertThat(estimate.support()).isEqualTo(Json.integers(expected.get("support")));
      assertThat(
              Matrices.relativeError(
                  estimate.weights(), Json.matrix(expected, "x", dictionary.columns())))
          .isLessThan(1e-6);
      assertThat(estimate.noiseVariance() / expected.get("noise_variance").asDouble())
          .isCloseTo(1, within(1e-6));
      for (int i = 0; i < estimate.components().size(); i++) {
        assertThat(estimate.components().get(i).gamma() / expected.get("gamma").get(i).asDouble())
            .isCloseTo(1, within(1e-6));
      }
    }
  }

  @Test
  void theoremOneGivesTheListedLimits() {
    for (JsonNode block : Json.read(CASES.resolve("fixed-points.json"))) {
      double[] s = Json.doubles(block.get("s"));
      double[] q = Json.doubles(block.get("q_squared"));
      BlockEvidence evidence = new BlockEvidence(s.length);
      for (int l = 0; l < s.length; l++) {
        evidence.add(new Lane(Matrix.vector(0), 1), 1 / s[l], q[l] / (s[l] * s[l]));
      }
      FixedPoints points =
          new FixedPoints(
              evidence,
              1,
              block.get("rho").asDouble(),
              Hyperprior.power(block.get("c").asDouble()),
              1);

      assertSame(points.smallest(), block.get("fixed_points").path(0));
      JsonNode limits = block.get("limits");
      for (JsonNode limit : limits) {
        assertSame(points.limitFrom(limit.get("start").asDouble()), limit.get("limit"));
      }
      assertSame(points.limitFrom(FixedPoints.PRUNED), limits.get(limits.size() - 1).get("limit"));
    }
  }

  private static void assertSame(double actual, JsonNode expected) {
    if (expected.isNumber()) {
      assertThat(actual / expected.asDouble()).isCloseTo(1, within(1e-10));
    } else {
      assertThat(actual).isInfinite();
    }
  }

  private static Fbsbl solver(JsonNode settings) {
    JsonNode prior = settings.get("prior");
    Fbsbl solver =
        Fbsbl.using(Algorithm.PAPER)
            .withPrior(
                new Hyperprior(
                    prior.get("a").asDouble(),
                    prior.get("b").asDouble(),
                    prior.get("c").asDouble()))
            .withChi(settings.get("chi").asDouble())
            .withTolerance(settings.get("tolerance").asDouble())
            .withMaxIterations(settings.get("max_iterations").asInt());
    return settings.has("noise_variance")
        ? solver.withNoiseVariance(settings.get("noise_variance").asDouble())
        : solver;
  }
}

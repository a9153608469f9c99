package org.fbsbl.solver.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.testing.Matrices;

class PosteriorProperties {
  @Property(seed = "1", tries = 30)
  void bothFormsOfThePosteriorAgree(@ForAll Random random, @ForAll boolean complex) {
    int[] sizes = IntStream.range(0, 30).map(block -> 3).toArray();
    Design design =
        Design.of(Matrices.gaussian(random, 60, 90, complex))
            .inBlocks(sizes)
            .correlated(Correlation.NONE, Correlation.ar1(random.nextInt(2) * 0.5));
    Problem problem = new Problem(design, Matrices.gaussian(random, 60, 2, complex), Noise.UNKNOWN);
    double[] ridges = random.doubles(30, 0.01, 10).toArray();

    Posterior narrow = ActiveSet.of(Support.ofAllBlocks(problem), ridges);
    Posterior wide = new WidePosterior(Support.ofAllBlocks(problem), ridges);

    assertThat(wide.logEvidence()).isCloseTo(narrow.logEvidence(), within(1e-8));
    assertThat(wide.expectedError(2)).isCloseTo(narrow.expectedError(2), within(1e-8));
    assertThat(Matrices.relativeError(wide.weights(0), narrow.weights(0))).isLessThan(1e-9);
    assertThat(Matrices.relativeError(wide.covariance(0, 7), narrow.covariance(0, 7)))
        .isLessThan(1e-9);
  }
}

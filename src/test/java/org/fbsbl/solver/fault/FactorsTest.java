package org.fbsbl.solver.fault;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Matrices;
import org.junit.jupiter.api.Test;

class FactorsTest {
  @Test
  void theSmallestValuesOfSquareNoiseAreNoGap() {
    Random random = new Random(1);

    for (int i = 0; i < 2000; i++) {
      assertThat(Factors.of(Matrices.gaussian(random, 16, 16, true)).rank(14)).isLessThan(2);
    }
  }

  @Test
  void strongFactorsAreCounted() {
    Random random = new Random(1);
    Matrix signal =
        Matrices.gaussian(random, 16, 3, true).times(Matrices.gaussian(random, 3, 16, true));

    assertThat(
            Factors.of(signal.scaled(10).minus(Matrices.gaussian(random, 16, 16, true))).rank(14))
        .isEqualTo(3);
  }
}

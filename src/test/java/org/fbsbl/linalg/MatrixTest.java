package org.fbsbl.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.fbsbl.testing.Matrices;
import org.junit.jupiter.api.Test;

class MatrixTest {
  private final Matrix real = Matrix.ofRowMajor(3, new double[] {1, 2, 3, 4, 5, 6, 7, 8, 9}, null);
  private final Matrix complex = Matrices.gaussian(new Random(1), 3, 3, true);

  @Test
  void aRealSourceLeavesNoImaginaryPartBehind() {
    Matrix transposed = complex.copy();

    complex.setBlock(0, 0, real);
    transposed.setAdjointOfRows(0, real, 0);

    assertThat(complex.minus(real).norm()).isZero();
    assertThat(transposed.minus(real.adjoint()).norm()).isZero();
  }

  @Test
  void aComplexSourceIsRefusedBeforeARealMatrixChanges() {
    assertThatThrownBy(() -> real.setBlock(0, 0, complex)).hasMessageContaining("cannot hold");
    assertThat(real.rowMajorRe()).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9);
  }

  @Test
  void thePaddingCannotBeReached() {
    assertThatThrownBy(() -> real.set(3, 0, 1, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> real.add(-1, 1, 1, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> real.re(4, 0)).isInstanceOf(IndexOutOfBoundsException.class);

    complex.scale(Double.POSITIVE_INFINITY);
    complex.setBlock(0, 0, real);

    assertThat(complex.energy()).isEqualTo(285);
  }
}

package org.fbsbl.solver;

import java.io.Serializable;
import java.util.Arrays;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Matrix;

/**
 * How the weights of a block, or the snapshots of a frame, are correlated: R[t, s] = E[x_t x_s*].
 * The paper's D is R⁻¹, scaled to a trace equal to its size.
 */
public sealed interface Correlation extends Serializable {
  /** Independent weights. */
  Correlation NONE = new Autoregressive(0, 0);

  /** An AR(1) coefficient that is learned from each frame. */
  Correlation LEARN = new Learned();

  /** The type of {@link #LEARN}. */
  record Learned() implements Correlation {}

  static Correlation ar1(double coefficient) {
    return new Autoregressive(coefficient, 0);
  }

  /** R[t, s] = β^(t − s) for t ≥ s, with β = re + j im. */
  record Autoregressive(double re, double im) implements Correlation {
    public Autoregressive {
      if (!(Math.hypot(re, im) < 1)) {
        throw new IllegalArgumentException(
            "an AR(1) coefficient must be below 1 in magnitude, but is " + Math.hypot(re, im));
      }
    }
  }

  /** Any Hermitian positive definite matrix. */
  record Given(Matrix matrix) implements Correlation {
    public Given {
      matrix = matrix.scaled(1 / matrix.norm());
      if (matrix.rows() != matrix.columns() || !(matrix.minus(matrix.adjoint()).norm() < 1e-6)) {
        throw new IllegalArgumentException(
            "a correlation matrix must be square, finite and Hermitian; this "
                + matrix
                + " one is not");
      }
      if (Arrays.stream(Eigen.of(matrix).values()).anyMatch(value -> value < 1e-12)) {
        throw new IllegalArgumentException("a correlation matrix must be positive definite");
      }
    }
  }
}

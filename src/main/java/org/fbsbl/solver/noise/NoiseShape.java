package org.fbsbl.solver.noise;

import java.io.Serializable;
import org.fbsbl.linalg.Matrix;

/**
 * The covariance R of the noise across a frame's rows, up to its level, as the W with Wᴴ W = R⁻¹.
 * The solvers see W Y and W Φ, in which the noise is white. W keeps a typical row's scale, and has
 * fewer rows than the frame if it leaves some directions out.
 */
public interface NoiseShape extends Serializable {
  NoiseShape WHITE = new White();

  /** W A. It may be A itself. */
  Matrix whiten(Matrix columns);

  /** Wᴴ A. It may be A itself. */
  Matrix adjointTimes(Matrix whitened);

  /** W = I. */
  record White() implements NoiseShape {
    @Override
    public Matrix whiten(Matrix columns) {
      return columns;
    }

    @Override
    public Matrix adjointTimes(Matrix whitened) {
      return whitened;
    }
  }

  default boolean isWhite() {
    return this instanceof White;
  }

  default boolean isComplex() {
    return false;
  }
}

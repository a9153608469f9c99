package org.fbsbl.solver.noise;

import java.io.Serializable;
import org.fbsbl.linalg.Matrix;

/**
 * The covariance R of the noise across a frame's rows, up to its level, as the W with Wᴴ W = R⁻¹.
 * The solvers see W Y and W Φ, in which the noise is white. W keeps a typical row's scale, and has
 * fewer rows than the frame if it leaves some directions out.
 */
public interface NoiseShape {
  static NoiseShape white() {
    return new White();
  }

  /** W A. It may be A itself. */
  Matrix whiten(Matrix columns);

  /** Wᴴ A. It may be A itself. */
  Matrix adjointTimes(Matrix whitened);

  /** W = I. */
  record White() implements NoiseShape, Serializable {
    @Override
    public Matrix whiten(Matrix columns) {
      return columns;
    }

    @Override
    public Matrix adjointTimes(Matrix whitened) {
      return whitened;
    }
  }

  /** W₂ W₁. */
  record Chained(NoiseShape first, NoiseShape second) implements NoiseShape {
    @Override
    public Matrix whiten(Matrix columns) {
      return second.whiten(first.whiten(columns));
    }

    @Override
    public Matrix adjointTimes(Matrix whitened) {
      return first.adjointTimes(second.adjointTimes(whitened));
    }

    @Override
    public boolean isComplex() {
      return first.isComplex() || second.isComplex();
    }

    @Override
    public double logDeterminant() {
      return first.logDeterminant() + second.logDeterminant();
    }
  }

  default NoiseShape then(NoiseShape next) {
    return isWhite() ? next : next.isWhite() ? this : new Chained(this, next);
  }

  /** ln det R of a correlation between the rows; 0 for a shape that has none. */
  default double logDeterminant() {
    return 0;
  }

  default boolean isWhite() {
    return this instanceof White;
  }

  default boolean isComplex() {
    return false;
  }
}

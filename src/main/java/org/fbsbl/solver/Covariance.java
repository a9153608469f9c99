package org.fbsbl.solver;

import java.util.Arrays;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Matrix;

/**
 * D⁻¹ = U diag(variances) Uᴴ for a correlation, scaled so that tr D equals its size.
 *
 * @param axes U
 */
record Covariance(double[] variances, Matrix axes) {
  static Covariance of(Correlation correlation, int size) {
    Eigen eigen = Eigen.of(matrix(correlation, size));
    double scale = Arrays.stream(eigen.values()).map(value -> 1 / value).sum() / size;
    return new Covariance(
        Arrays.stream(eigen.values()).map(value -> value * scale).toArray(),
        eigen.rotated().adjoint());
  }

  /** L with L Lᴴ = D⁻¹. */
  Matrix root() {
    Matrix deviations = Matrix.zeros(variances.length, variances.length, false);
    for (int i = 0; i < variances.length; i++) {
      deviations.set(i, i, Math.sqrt(variances[i]), 0);
    }
    return axes.times(deviations);
  }

  private static Matrix matrix(Correlation correlation, int size) {
    if (correlation instanceof Correlation.Given given) {
      if (given.matrix().rows() != size) {
        throw new IllegalArgumentException(
            "the correlation matrix is for "
                + given.matrix().rows()
                + " values, but there are "
                + size);
      }
      return given.matrix();
    }
    if (!(correlation instanceof Correlation.Autoregressive beta)) {
      return Matrix.identity(size, false); // where learning starts
    }
    Matrix matrix = Matrix.zeros(size, size, beta.im() != 0);
    double re = 1;
    double im = 0;
    for (int lag = 0; lag < size; lag++) {
      for (int s = 0; s + lag < size; s++) {
        matrix.set(s, s + lag, re, -im);
        matrix.set(s + lag, s, re, im);
      }
      double next = re * beta.re() - im * beta.im();
      im = re * beta.im() + im * beta.re();
      re = next;
    }
    return matrix;
  }
}

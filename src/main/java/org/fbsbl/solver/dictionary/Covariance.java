package org.fbsbl.solver.dictionary;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Correlation;

/**
 * D⁻¹ = U diag(variances) Uᴴ for a correlation, scaled so that tr D equals its size.
 *
 * @param axes U
 */
public record Covariance(double[] variances, Matrix axes) {
  private static final int MAX_KEPT = 64;

  /**
   * Frames differ in their number of snapshots, and learning tries the same few coefficients on
   * each.
   */
  private static final Map<Key, SoftReference<Covariance>> KEPT = new ConcurrentHashMap<>();

  private record Key(Correlation correlation, int size) {}

  static Covariance of(Correlation correlation, int size) {
    if (correlation instanceof Correlation.Autoregressive beta && beta.im() != 0) {
      // Rounded, so that coefficients which differ only in their phase share a decomposition.
      return of(
              Correlation.ar1((double) Math.round(1e14 * Math.hypot(beta.re(), beta.im())) / 1e14),
              size)
          .turned(Math.atan2(beta.im(), beta.re()));
    }
    Key key = new Key(correlation, size);
    SoftReference<Covariance> kept = KEPT.get(key);
    Covariance covariance = kept == null ? null : kept.get();
    if (covariance == null) {
      covariance = decompose(correlation, size);
      if (KEPT.size() >= MAX_KEPT) {
        KEPT.clear();
      }
      KEPT.put(key, new SoftReference<>(covariance));
    }
    return covariance;
  }

  /** From a real coefficient's axes: row t is turned by t times the phase. */
  private Covariance turned(double phase) {
    Matrix turned = Matrix.zeros(axes.rows(), axes.columns(), true);
    for (int t = 0; t < axes.rows(); t++) {
      double cos = Math.cos(phase * t);
      double sin = Math.sin(phase * t);
      for (int j = 0; j < axes.columns(); j++) {
        turned.set(t, j, cos * axes.re(t, j), sin * axes.re(t, j));
      }
    }
    return new Covariance(variances, turned);
  }

  private static Covariance decompose(Correlation correlation, int size) {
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
    Matrix matrix = Matrix.zeros(size, size, false);
    for (int t = 0; t < size; t++) {
      for (int s = 0; s < size; s++) {
        matrix.set(t, s, Math.pow(beta.re(), Math.abs(t - s)), 0);
      }
    }
    return matrix;
  }
}

package org.fbsbl.solver.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.RowNoise;

/**
 * The root of a frame that came as R, the mean of y yᴴ over some snapshots.
 *
 * @param standIn columns whose own mean of y yᴴ is R: N of them, and before those perhaps the means
 *     of some stretches, as in {@link Condensed}
 */
public record SampleCovariance(Matrix standIn, int snapshots) implements Root {
  /** Of the matrix's norm: more than single precision leaves. */
  private static final double ROUNDING = 1e-4;

  /** An eigenvalue of a signal is so many times the most negative one, which only noise makes. */
  private static final double SIGNAL = 1.5;

  private static final int MOST_ROUNDS = 200;

  /** More tell nothing that an array's errors would not hide, and N J must be an int. */
  public SampleCovariance {
    snapshots = Math.min(snapshots, Integer.MAX_VALUE / 2 / standIn.rows());
  }

  /** Throws {@link IllegalArgumentException} for a matrix that is no covariance. */
  public static Matrix standIn(Matrix covariance) {
    double norm = covariance.norm();
    Eigen eigen = Eigen.of(hermitian(covariance));
    if (StatUtils.min(eigen.values()) < -ROUNDING) {
      throw new IllegalArgumentException(
          "the covariance has a negative eigenvalue; if its diagonal was removed, set"
              + " model.diagonal: ignore");
    }
    return withZeroRowsOf(covariance, root(eigen, 0)).scaled(Math.sqrt(norm * covariance.rows()));
  }

  /**
   * With a diagonal that suits the other entries. Principal factor analysis finds the signal's
   * part. White noise is added at the level whose sampling error, σ² / √J in each entry, is what
   * the factors leave.
   */
  public static Matrix completed(Matrix covariance, int snapshots) {
    int rows = covariance.rows();
    Matrix filled = withDiagonal(covariance, new double[rows]);
    double norm = filled.norm();
    Matrix live = withZeroRowsOf(filled, RowNoise.ones(rows));
    filled = hermitian(filled);
    double error = 0;
    double least = 0;
    for (int round = 0; round < MOST_ROUNDS && norm > 0; round++) {
      Eigen eigen = Eigen.of(filled);
      least = StatUtils.min(eigen.values());
      Matrix factors =
          root(eigen, Math.min(-SIGNAL * least, Math.nextDown(StatUtils.max(eigen.values()))));
      Matrix next = withDiagonal(filled, factors.rowEnergies());
      double rank = Arrays.stream(factors.columnEnergies()).filter(energy -> energy > 0).count();
      double freedom = Math.max(1, Math.pow(live.energy() - rank, 2) - live.energy());
      error = next.minus(factors.adjoint().gram()).norm() / Math.sqrt(freedom);
      double change = next.minus(filled).norm();
      filled = next;
      if (change < 0.02 * error + 1e-9) {
        break;
      }
    }
    double noise = Math.max(error * Math.sqrt(snapshots), -SIGNAL * least);
    for (int n = 0; n < rows; n++) {
      filled.add(n, n, noise * live.re(n, 0), 0);
    }
    return filled.scaled(norm);
  }

  /**
   * A cautious guess of J. A singular R has it as its rank. Otherwise the smallest eigenvalues are
   * taken for those of white noise, whose variance over their squared mean is about m / J for m of
   * them.
   */
  public static int fewestSnapshots(Matrix standIn) {
    double[] all =
        Eigen.of(standIn.scaled(1 / (standIn.norm() + Double.MIN_NORMAL)).adjoint().gram())
            .values();
    double floor = 1e-7 * StatUtils.max(all);
    double[] values = Arrays.stream(all).filter(value -> value > floor).sorted().toArray();
    long live = Arrays.stream(standIn.rowEnergies()).filter(energy -> energy > 0).count();
    if (values.length < Math.max(3, live)) {
      return Math.max(1, values.length);
    }
    int count = Math.max(3, values.length / 2);
    double spread =
        StatUtils.variance(values, 0, count) / Math.pow(StatUtils.mean(values, 0, count), 2);
    return (int) Math.max(values.length, count / spread / 4);
  }

  @Override
  public Matrix columns() {
    return standIn.scaled(Math.sqrt((double) snapshots / standIn.columns()));
  }

  @Override
  public Matrix constant() {
    int stretches = standIn.columns() - standIn.rows();
    return Matrix.vector(
        IntStream.range(0, standIn.columns())
            .mapToDouble(j -> j < stretches ? Math.sqrt((double) snapshots / stretches) : 0)
            .toArray());
  }

  @Override
  public Matrix bySnapshot(Matrix rows) {
    return rows.scaled(Math.sqrt((double) standIn.columns() / snapshots));
  }

  @Override
  public Matrix excerpt(Matrix rows) {
    return rows.columnRange(0, 1);
  }

  /** At unit norm, and without the rounding between its halves. */
  private static Matrix hermitian(Matrix matrix) {
    if (!Entries.isHermitian(matrix)) {
      throw new IllegalArgumentException(
          "the covariance is not Hermitian, expected entry (m, n) to be the conjugate of entry (n,"
              + " m)");
    }
    Matrix half = matrix.scaled(0.5 / (matrix.norm() + Double.MIN_NORMAL));
    return half.minus(half.adjoint().scaled(-1));
  }

  /** U √Λ, with zeros for the eigenvalues up to a bar. */
  private static Matrix root(Eigen eigen, double bar) {
    return eigen
        .rotated()
        .adjoint()
        .withColumnsScaled(
            Arrays.stream(eigen.values())
                .map(value -> value > Math.max(0, bar) ? Math.sqrt(value) : 0)
                .toArray());
  }

  private static Matrix withZeroRowsOf(Matrix pattern, Matrix matrix) {
    return matrix.withRowsScaled(
        Arrays.stream(pattern.scaled(1 / (pattern.norm() + Double.MIN_NORMAL)).rowEnergies())
            .map(Math::signum)
            .toArray());
  }

  private static Matrix withDiagonal(Matrix matrix, double[] diagonal) {
    Matrix other = matrix.copy();
    for (int n = 0; n < diagonal.length; n++) {
      other.set(n, n, diagonal[n], 0);
    }
    return other;
  }
}

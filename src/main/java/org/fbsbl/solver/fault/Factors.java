package org.fbsbl.solver.fault;

import java.util.Arrays;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Ranking;

/**
 * The singular values of a matrix, and its right singular vectors, strongest first.
 *
 * @param energies the squares of the singular values
 */
public record Factors(Matrix matrix, double[] energies, int[] order, Matrix axes) {
  public static Factors of(Matrix matrix) {
    if (matrix.rows() == 0) {
      return new Factors(matrix, new double[0], new int[0], matrix);
    }
    Eigen eigen =
        Eigen.of(matrix.columns() <= matrix.rows() ? matrix.gram() : matrix.adjoint().gram());
    int[] order = Ranking.largest(eigen.values(), eigen.values().length, index -> true);
    return new Factors(
        matrix,
        Arrays.stream(order).mapToDouble(index -> eigen.values()[index]).toArray(),
        order,
        eigen.rotated());
  }

  /** The first so many vectors, as columns. */
  public Matrix waveforms(int count) {
    Matrix waveforms = Matrix.zeros(matrix.columns(), count, matrix.isComplex());
    for (int i = 0; i < count; i++) {
      Matrix axis = axes.rowRange(order[i], 1).adjoint();
      waveforms.setBlock(
          0,
          i,
          matrix.columns() <= matrix.rows()
              ? axis
              : matrix.adjointTimes(axis).scaled(1 / Math.sqrt(energies[i])));
    }
    return waveforms;
  }

  Matrix above(double energy) {
    return waveforms((int) Arrays.stream(energies).filter(own -> own > energy).count());
  }

  /** The noise in one entry, if the first {@code rank} factors are signal. */
  public double noiseBeyond(int rank) {
    return Math.max(0, Arrays.stream(energies).skip(rank).sum())
        / (matrix.rows() - rank)
        / (matrix.columns() - rank);
  }

  /**
   * How many, up to {@code most}, stand clear of the largest that the noise beyond them would give.
   */
  public int rank(int most) {
    int rank = Math.min(most, energies.length - 1);
    for (; rank > 0; rank--) {
      double rows = matrix.rows() - rank;
      double columns = matrix.columns() - rank;
      double edge =
          Math.pow(Math.sqrt(rows + 1) + Math.sqrt(columns + 1) + 1, 2)
              * (1 + 3 / Math.sqrt(rows * columns));
      // The last few values of square noise often lie far below the others, by chance alone.
      if (rows * columns >= rank
          && energies[rank - 1] > edge * noiseBeyond(rank) + 1e-9 * energies[0]) {
        break;
      }
    }
    return Math.max(0, rank);
  }
}

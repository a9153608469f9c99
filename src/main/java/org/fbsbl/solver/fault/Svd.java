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
public record Svd(Matrix matrix, double[] energies, int[] order, Matrix axes) {
  public static Svd of(Matrix matrix) {
    if (matrix.rows() == 0) {
      return new Svd(matrix, new double[0], new int[0], matrix);
    }
    Eigen eigen =
        Eigen.of(matrix.columns() <= matrix.rows() ? matrix.gram() : matrix.adjoint().gram());
    int[] order = Ranking.largest(eigen.values(), eigen.values().length, index -> true);
    return new Svd(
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
}

package org.fbsbl.solver.noise;

import org.fbsbl.linalg.Matrix;

/**
 * Independent rows, of which some are left out.
 *
 * @param weights one over the deviation of each row that is kept
 */
public record WeightedRows(int rows, int[] kept, double[] weights) implements NoiseShape {
  @Override
  public Matrix whiten(Matrix columns) {
    Matrix whitened = Matrix.zeros(kept.length, columns.columns(), columns.isComplex());
    for (int j = 0; j < columns.columns(); j++) {
      for (int i = 0; i < kept.length; i++) {
        whitened.set(
            i, j, weights[i] * columns.re(kept[i], j), weights[i] * columns.im(kept[i], j));
      }
    }
    return whitened;
  }

  @Override
  public Matrix adjointTimes(Matrix whitened) {
    Matrix columns = Matrix.zeros(rows, whitened.columns(), whitened.isComplex());
    for (int j = 0; j < columns.columns(); j++) {
      for (int i = 0; i < kept.length; i++) {
        columns.set(kept[i], j, weights[i] * whitened.re(i, j), weights[i] * whitened.im(i, j));
      }
    }
    return columns;
  }
}

package org.fbsbl.solver.noise;

import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;

/**
 * Independent rows, of which some are left out.
 *
 * @param weights one over the deviation of each row that is kept
 */
public record WeightedRows(int rows, int[] kept, double[] weights) implements NoiseShape {
  @Override
  public Matrix whiten(Matrix columns) {
    if (kept.length == rows && isInOrder()) {
      return columns.withRowsScaled(weights);
    }
    Matrix some = Matrix.zeros(kept.length, columns.columns(), columns.isComplex());
    Entries.copyRows(columns, kept, some, 0);
    return some.withRowsScaled(weights);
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

  private boolean isInOrder() {
    for (int i = 0; i < kept.length; i++) {
      if (kept[i] != i) {
        return false;
      }
    }
    return true;
  }
}

package org.fbsbl.solver;

import org.fbsbl.linalg.Matrix;

/**
 * One block's part of the Gram matrix.
 *
 * @param columns Ψᴴ Ψᵢ
 * @param overlaps for each block, the share of its energy that lies in the span of Ψᵢ
 */
record GramColumns(Matrix columns, double[] overlaps) {
  static GramColumns of(Basis basis, int block) {
    Matrix columns = basis.columns().adjointTimes(basis.columns(block));
    double[] overlaps = new double[basis.blocks()];
    for (int j = 0; j < columns.columns(); j++) {
      double power = basis.power(basis.start(block) + j);
      for (int other = 0; other < overlaps.length && power > 0; other++) {
        double energy = 0;
        for (int row = basis.start(other); row < basis.start(other + 1); row++) {
          energy += columns.power(row, j);
        }
        overlaps[other] += energy / (power * basis.size(other));
      }
    }
    return new GramColumns(columns, overlaps);
  }
}

package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/**
 * A least-squares fit from which rows are taken out one by one. With u = H eₙ, taking out row n
 * adds u eₙᴴ E / (1 − hₙₙ) to the residual, and u uᴴ / (1 − hₙₙ) to H. A row that is out is then
 * predicted.
 */
final class Deletions {
  static final double LEAST_SHARE = 1e-3;

  private final Matrix error;
  private final Matrix basis;
  private final BitSet out = new BitSet();
  private double[] leverages;

  /** {@code basis} is the Q of H = Q Qᴴ. */
  Deletions(Matrix error, Matrix basis) {
    this.error = error.copy();
    this.basis = basis.copy();
    leverages = basis.rowEnergies();
  }

  void delete(int row) {
    double leverage = leverages[row];
    double share = Math.max(LEAST_SHARE, 1 - leverage);
    if (leverage > 0) {
      Matrix own = basis.rowRange(row, 1);
      Matrix pull = basis.times(own.adjoint());
      error.addProduct(1 / share, pull, error.rowRange(row, 1));
      basis.addProduct((1 / Math.sqrt(share) - 1) / leverage, pull, own);
      leverages = basis.rowEnergies();
    }
    out.set(row);
  }

  boolean isOut(int row) {
    return out.get(row);
  }

  Matrix error() {
    return error;
  }

  /** The variance of a row's residual, over that of its noise. */
  double share(int row) {
    return isOut(row) ? 1 + leverages[row] : Math.max(LEAST_SHARE, 1 - leverages[row]);
  }

  /** Each row's energy over its {@link #share}. */
  double[] powers() {
    double[] powers = error.rowEnergies();
    Arrays.setAll(powers, row -> powers[row] / share(row));
    return powers;
  }

  /** Of the rows that are still in. */
  double restEnergy() {
    double[] energies = error.rowEnergies();
    return IntStream.range(0, energies.length)
        .filter(row -> !isOut(row))
        .mapToDouble(row -> energies[row])
        .sum();
  }
}

package org.fbsbl.solver.adaptive;

import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;

/**
 * The energy in each row of Ψᴴ R, for a set's residual R = Y − Ψ_A X̂. With many snapshots and few
 * members, only the members' part is beamformed anew:
 *
 * <pre>
 *   R Rᴴ = Y Yᴴ − Ψ_A Bᴴ − B Ψ_Aᴴ,   B = Y X̂ᴴ − ½ Ψ_A X̂ X̂ᴴ
 * </pre>
 */
final class ResidualBeams {
  /** So many columns must be saved to repay forming B. */
  private static final int LEAST_SAVING = 4;

  private final Problem problem;
  private final double[][] ofData;

  ResidualBeams(Problem problem) {
    this.problem = problem;
    ofData = new double[problem.lanes().size()][0];
  }

  /** The caller must not change the result. */
  double[] energies(ActiveSet set, int lane) {
    Matrix data = problem.lanes().get(lane).data();
    if (set.count() == 0) {
      return ofData(lane);
    }
    if (2 * set.support().width() + LEAST_SAVING > data.columns() || set.cancels()) {
      return problem.beams(set.residual(lane));
    }
    Matrix waveforms = set.weights(lane).adjoint();
    Matrix b = data.times(waveforms);
    b.addProduct(-0.5, set.support().columns(), waveforms.gram());
    // 2 Re(a b̄) = (|a + b|² − |a − b|²) / 2, with a and b brought to one size to keep its digits.
    double balance = Math.sqrt(Math.max(1, b.norm()));
    Matrix a = set.support().columns().scaled(balance);
    b.scale(1 / balance);
    double[] differences = problem.beams(a.minus(b));
    double[] sums = problem.beams(a.minus(b.scaled(-1)));
    double[] energies = ofData(lane).clone();
    for (int row = 0; row < energies.length; row++) {
      energies[row] -= (sums[row] - differences[row]) / 2;
    }
    return energies;
  }

  private double[] ofData(int lane) {
    if (ofData[lane].length == 0) {
      ofData[lane] = problem.beams(problem.lanes().get(lane).data());
    }
    return ofData[lane];
  }
}

package org.fbsbl.solver.reference;

import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;

/**
 * BSBL-BO (Zhang and Rao, 2013), by bound optimization: each variance becomes √(μᵢᴴ B⁻¹ μᵢ / tr(Φᵢᴴ
 * C⁻¹ Φᵢ B)).
 */
public final class BsblBo extends BlockIteration {
  public BsblBo(Problem problem, double pruneBelow, Budget budget) {
    super(problem, pruneBelow, budget);
  }

  @Override
  double variance(Posterior posterior, int member, double noisePrecision) {
    double variance = 1 / (posterior.ridge(member) * noisePrecision);
    double determined = posterior.determined(member); // the trace, times the variance
    return determined > 0 ? Math.sqrt(variance * posterior.meanEnergy(member) / determined) : 0;
  }

  /**
   * Their rule for noisy data, Σ tr(Σᵢ Φᵢᴴ Φᵢ): without the terms between blocks, λ does not run
   * away.
   */
  @Override
  double squaredError(Posterior posterior, double noisePrecision) {
    double error = posterior.residualEnergy();
    for (int lane = 0; lane < problem.lanes().size(); lane++) {
      for (int member = 0; member < posterior.support().count(); member++) {
        double[] variances = posterior.variances(lane, member);
        int first = problem.basis().start(posterior.support().atom(member).block());
        for (int i = 0; i < variances.length; i++) {
          error +=
              problem.lanes().get(lane).snapshots()
                  * variances[i]
                  * problem.basis().power(first + i)
                  / noisePrecision;
        }
      }
    }
    return error;
  }
}

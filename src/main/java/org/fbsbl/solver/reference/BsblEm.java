package org.fbsbl.solver.reference;

import java.util.Arrays;
import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.Lane;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;

/** BSBL-EM (Zhang and Rao, 2013): each variance becomes tr(B⁻¹ (Σᵢ + μᵢ μᵢᴴ)) / d, with B = D⁻¹. */
public final class BsblEm extends BlockIteration {
  public BsblEm(Problem problem, double pruneBelow, Budget budget) {
    super(problem, pruneBelow, budget);
  }

  @Override
  double variance(Posterior posterior, int member, double noisePrecision) {
    double moment = posterior.meanEnergy(member);
    for (int lane = 0; lane < problem.lanes().size(); lane++) {
      Lane columns = problem.lanes().get(lane);
      double trace = Arrays.stream(posterior.variances(lane, member)).sum();
      moment += columns.snapshots() * trace / (columns.variance() * noisePrecision);
    }
    return moment / posterior.support().weights(member);
  }

  @Override
  double squaredError(Posterior posterior, double noisePrecision) {
    return posterior.expectedError(noisePrecision);
  }
}

package org.fbsbl.solver.reference;

import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;

/** VA-BSBL: the paper's plain updates of q(x), every q(γᵢ) and q(λ), for any row of Table I. */
public final class VariationalBsbl extends BlockIteration {
  private final Hyperprior prior;

  public VariationalBsbl(Problem problem, Hyperprior prior, double pruneBelow, Budget budget) {
    super(problem, prior.canPrune() ? pruneBelow : -1, budget);
    this.prior = prior;
  }

  @Override
  public Solution solve() {
    return Elbo.addTo(super.solve(), prior);
  }

  @Override
  double variance(Posterior posterior, int member, double noisePrecision) {
    return 1 / new Elbo(posterior, noisePrecision, prior).precisionDensity(member).mean();
  }

  @Override
  double squaredError(Posterior posterior, double noisePrecision) {
    return posterior.expectedError(noisePrecision);
  }
}

package org.fbsbl.solver;

/** VA-BSBL: the paper's plain updates of q(x), every q(γᵢ) and q(λ), for any row of Table I. */
final class VariationalBsbl extends BlockIteration {
  VariationalBsbl(Problem problem, Settings settings) {
    super(problem, settings);
  }

  @Override
  double variance(Posterior posterior, int member, double noisePrecision) {
    return 1 / new Elbo(posterior, noisePrecision, settings.prior).precisionDensity(member).mean();
  }

  @Override
  double squaredError(Posterior posterior, double noisePrecision) {
    return posterior.expectedError(noisePrecision);
  }

  @Override
  boolean prunes() {
    return settings.prior.canPrune();
  }
}

package org.fbsbl.solver;

import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The evidence lower bound of a q(x), with every q(γᵢ) and q(λ) at its best for it. Their terms
 * then collapse to the logarithms of their normalizers.
 */
record Elbo(Posterior posterior, double noisePrecision, Hyperprior prior) {
  /** q(γᵢ), from ⟨xᵢᴴ D xᵢ⟩ = x̂ᵢᴴ D x̂ᵢ + tr(D Σ̂ᵢ). */
  GeneralizedInverseGaussian precisionDensity(int member) {
    Problem problem = posterior.support().problem();
    double size = posterior.support().weights(member);
    double trace =
        Math.max(0, size - posterior.determined(member))
            / (posterior.ridge(member) * noisePrecision);
    Hyperprior scaled =
        prior.inUnitsOf(problem.precisionUnit(posterior.support().atom(member).block()));
    return scaled.posterior(problem.rho(), size, posterior.meanEnergy(member) + trace);
  }

  /**
   * Up to a constant of the frame, chosen so that a block with γ → ∞ adds 0 under Jeffreys' prior.
   */
  double value() {
    Noise noise = posterior.support().problem().noise();
    double value =
        noise.logLikelihood(posterior.expectedError(noisePrecision))
            - noise.rho() * posterior.complexity();
    for (int member = 0; member < posterior.support().count(); member++) {
      double shape = noise.rho() * posterior.support().weights(member);
      double gamma = posterior.ridge(member) * noisePrecision;
      value +=
          precisionDensity(member).logNormalizer()
              - LogGamma.value(shape)
              + shape * Math.log(shape / gamma);
    }
    return value;
  }
}

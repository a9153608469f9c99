package org.fbsbl.solver.reference;

import org.apache.commons.numbers.gamma.LogGamma;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.core.GeneralizedInverseGaussian;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.noise.NoiseLevel;

/**
 * The evidence lower bound of a q(x), with every q(γᵢ) and q(λ) at its best for it. Their terms
 * then collapse to the logarithms of their normalizers.
 */
record Elbo(Posterior posterior, double noisePrecision, Hyperprior prior) {
  static Solution addTo(Solution solution, Hyperprior prior) {
    return solution.withElbo(
        new Elbo(solution.posterior(), solution.noisePrecision(), prior).value());
  }

  /** q(γᵢ), from ⟨xᵢᴴ D xᵢ⟩ = x̂ᵢᴴ D x̂ᵢ + tr(D Σ̂ᵢ). */
  GeneralizedInverseGaussian precisionDensity(int member) {
    Problem problem = posterior.support().problem();
    double size = posterior.support().weights(member);
    double trace =
        Math.max(0, size - posterior.determined(member))
            / (posterior.ridge(member) * noisePrecision);
    Hyperprior scaled =
        GeneralizedInverseGaussian.inUnitsOf(
            problem.precisionUnit(posterior.support().atom(member).block()), prior);
    return GeneralizedInverseGaussian.posterior(
        scaled, problem.rho(), size, posterior.meanEnergy(member) + trace);
  }

  /**
   * Up to a constant of the frame, chosen so that a block with γ → ∞ adds 0 under Jeffreys' prior.
   */
  double value() {
    NoiseLevel level = posterior.support().problem().level();
    double value =
        level.logLikelihood(posterior.expectedError(noisePrecision))
            - level.rho() * posterior.complexity();
    for (int member = 0; member < posterior.support().count(); member++) {
      double shape = level.rho() * posterior.support().weights(member);
      double gamma = posterior.ridge(member) * noisePrecision;
      value +=
          precisionDensity(member).logNormalizer()
              - LogGamma.value(shape)
              + shape * Math.log(shape / gamma);
    }
    return value;
  }
}

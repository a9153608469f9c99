package org.fbsbl.solver.reference;

import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.GeneralizedInverseGaussian;
import org.fbsbl.solver.core.Method;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;

/** Algorithm 1 of Möderl et al.: sweeps over the blocks in their order, starting from none. */
public final class PaperSchedule implements Method {
  /**
   * In these sweeps a block takes its smallest fixed point, as it could not otherwise leave γ = ∞.
   */
  private static final int OPENING_SWEEPS = 3;

  private final Problem problem;
  private final Hyperprior prior;
  private final double chi;
  private final Budget budget;
  private ActiveSet active;
  private double noisePrecision; // λ

  public PaperSchedule(Problem problem, Hyperprior prior, double chi, Budget budget) {
    this.problem = problem;
    this.prior = prior;
    this.chi = chi;
    this.budget = budget;
    active = ActiveSet.empty(problem);
    noisePrecision = problem.level().initialPrecision();
  }

  @Override
  public Solution solve() {
    StoppingRule stoppingRule = new StoppingRule(problem.basis(), budget.tolerance());
    int iteration = 0; // n
    boolean converged = false;
    while (!converged && iteration < budget.maxIterations()) {
      boolean opening = ++iteration <= OPENING_SWEEPS;
      for (int block = 0; block < problem.basis().blocks(); block++) { // i
        update(block, opening);
      }
      updateNoise();
      converged = stoppingRule.isMetBy(active, noisePrecision) && !opening;
    }
    return Elbo.addTo(new Solution(active, noisePrecision, iteration, converged), prior);
  }

  private void update(int block, boolean opening) {
    int member = active.support().indexOf(block);
    if (member < 0 && !opening && prior.canPrune() && prior.c() > 0) {
      return; // f(γ) > γ for every large γ, so a pruned block stays pruned.
    }
    Atom atom = member < 0 ? problem.atom(block) : active.support().atom(member);
    double ridge = member < 0 ? FixedPoints.PRUNED : active.ridge(member); // γᵢ / λ
    ActiveSet others = member < 0 ? active : active.without(member); // Σ~ᵢ
    ActiveSet.Candidate candidate = others.probe(atom); // sᵢ and qᵢ
    Hyperprior scaled =
        GeneralizedInverseGaussian.inUnitsOf(noisePrecision * problem.precisionUnit(block), prior);
    FixedPoints fixedPoints = // 𝒢ᵢ
        new FixedPoints(candidate.evidence(), noisePrecision, problem.rho(), scaled, chi);
    active =
        others.with(candidate, opening ? fixedPoints.smallest() : fixedPoints.limitFrom(ridge));
  }

  private void updateNoise() {
    double updated = problem.level().precision(active.expectedError(noisePrecision));
    active = active.withNoisePrecisionTimes(updated / noisePrecision);
    noisePrecision = updated;
  }
}

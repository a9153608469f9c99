package org.fbsbl.solver;

/** Algorithm 1 of Möderl et al.: sweeps over the blocks in their order, starting from none. */
final class PaperSchedule implements Method {
  /**
   * In these sweeps a block takes its smallest fixed point, as it could not otherwise leave γ = ∞.
   */
  private static final int OPENING_SWEEPS = 3;

  private final Problem problem;
  private final Settings settings;
  private ActiveSet active;
  private double noisePrecision; // λ

  PaperSchedule(Problem problem, Settings settings) {
    this.problem = problem;
    this.settings = settings;
    active = ActiveSet.empty(problem);
    noisePrecision = problem.noise().initialPrecision();
  }

  @Override
  public Solution solve() {
    StoppingRule stoppingRule = new StoppingRule(problem.basis(), settings.tolerance);
    int iteration = 0; // n
    boolean converged = false;
    while (!converged && iteration < settings.maxIterations) {
      boolean opening = ++iteration <= OPENING_SWEEPS;
      for (int block = 0; block < problem.basis().blocks(); block++) { // i
        update(block, opening);
      }
      updateNoise();
      converged = stoppingRule.isMetBy(active, noisePrecision) && !opening;
    }
    return new Solution(active, noisePrecision, iteration, converged);
  }

  private void update(int block, boolean opening) {
    int member = active.support().indexOf(block);
    if (member < 0 && !opening && settings.prior.canPrune() && settings.prior.c() > 0) {
      return; // f(γ) > γ for every large γ, so a pruned block stays pruned.
    }
    Atom atom = member < 0 ? new GridAtom(problem, block) : active.support().atom(member);
    double ridge = member < 0 ? FixedPoints.PRUNED : active.ridge(member); // γᵢ / λ
    ActiveSet others = member < 0 ? active : active.without(member); // Σ~ᵢ
    ActiveSet.Candidate candidate = others.probe(atom); // sᵢ and qᵢ
    Hyperprior prior = settings.prior.inUnitsOf(noisePrecision * problem.precisionUnit(block));
    FixedPoints fixedPoints = // 𝒢ᵢ
        new FixedPoints(candidate.evidence(), noisePrecision, problem.rho(), prior, settings.chi);
    active =
        others.with(candidate, opening ? fixedPoints.smallest() : fixedPoints.limitFrom(ridge));
  }

  private void updateNoise() {
    double updated = problem.noise().precision(active.expectedError(noisePrecision));
    active = active.withNoisePrecisionTimes(updated / noisePrecision);
    noisePrecision = updated;
  }
}

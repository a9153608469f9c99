package org.fbsbl.solver.reference;

import java.util.Arrays;
import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.Method;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;

/**
 * The loop of the algorithms that start with every block active: compute the posterior, then update
 * all variances 1/γ and the noise from it. They never reach a variance of 0, so a threshold prunes
 * instead.
 */
abstract sealed class BlockIteration implements Method permits VariationalBsbl, BsblEm, BsblBo {
  // Zhang and Rao's start. They scale the data to a deviation of 0.4, and start at 1 and 0.004.
  private static final double FIRST_VARIANCE = 6.25;
  private static final double FIRST_NOISE_PRECISION = 40;

  final Problem problem;
  private final double pruneBelow;
  private final Budget budget;

  /** A negative {@code pruneBelow} prunes nothing. */
  BlockIteration(Problem problem, double pruneBelow, Budget budget) {
    this.problem = problem;
    this.pruneBelow = pruneBelow;
    this.budget = budget;
  }

  /** A member's next prior variance. */
  abstract double variance(Posterior posterior, int member, double noisePrecision);

  /** The expected squared error, from which the next λ follows. */
  abstract double squaredError(Posterior posterior, double noisePrecision);

  @Override
  public Solution solve() {
    double noisePrecision =
        problem.level().isKnown() ? problem.level().initialPrecision() : FIRST_NOISE_PRECISION;
    double[] variances = new double[problem.basis().blocks()];
    Arrays.fill(variances, FIRST_VARIANCE);
    Posterior posterior = Posterior.of(Support.ofAllBlocks(problem), variances, noisePrecision);
    StoppingRule stoppingRule = new StoppingRule(problem.basis(), budget.tolerance());
    int iteration = 0;
    boolean converged = false;
    while (!converged && iteration < budget.maxIterations()) {
      iteration++;
      Support support = posterior.support();
      for (int member = 0; member < support.count(); member++) {
        variances[support.atom(member).block()] = variance(posterior, member, noisePrecision);
      }
      noisePrecision = problem.level().precision(squaredError(posterior, noisePrecision));
      Support kept =
          support.keeping(member -> variances[support.atom(member).block()] > pruneBelow);
      posterior = Posterior.of(kept, variances, noisePrecision);
      converged = stoppingRule.isMetBy(posterior, noisePrecision);
    }
    return new Solution(posterior, noisePrecision, iteration, converged);
  }
}

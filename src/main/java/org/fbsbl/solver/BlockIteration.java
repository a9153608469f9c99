package org.fbsbl.solver;

import java.util.Arrays;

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
  final Settings settings;

  BlockIteration(Problem problem, Settings settings) {
    this.problem = problem;
    this.settings = settings;
  }

  /** A member's next prior variance. */
  abstract double variance(Posterior posterior, int member, double noisePrecision);

  /** The expected squared error, from which the next λ follows. */
  abstract double squaredError(Posterior posterior, double noisePrecision);

  boolean prunes() {
    return true;
  }

  @Override
  public final Solution solve() {
    double noisePrecision =
        problem.noise().isKnown() ? problem.noise().initialPrecision() : FIRST_NOISE_PRECISION;
    double[] variances = new double[problem.basis().blocks()];
    Arrays.fill(variances, FIRST_VARIANCE);
    Posterior posterior = Posterior.of(Support.ofAllBlocks(problem), variances, noisePrecision);
    StoppingRule stoppingRule = new StoppingRule(problem.basis(), settings.tolerance);
    int iteration = 0;
    boolean converged = false;
    while (!converged && iteration < settings.maxIterations) {
      iteration++;
      Support support = posterior.support();
      for (int member = 0; member < support.count(); member++) {
        variances[support.atom(member).block()] = variance(posterior, member, noisePrecision);
      }
      noisePrecision = problem.noise().precision(squaredError(posterior, noisePrecision));
      Support kept =
          support.keeping(
              member -> !prunes() || variances[support.atom(member).block()] > settings.pruneBelow);
      posterior = Posterior.of(kept, variances, noisePrecision);
      converged = stoppingRule.isMetBy(posterior, noisePrecision);
    }
    return new Solution(posterior, noisePrecision, iteration, converged);
  }
}

package org.fbsbl.solver;

import java.util.Arrays;

/** The oracle: least squares on the true support. */
record LeastSquares(Problem problem) implements Method {
  /** A flat prior, but for directions that are rounding error. */
  private static final double RIDGE = 1e-12;

  static Posterior on(Support support) {
    double[] ridges = new double[support.count()];
    Arrays.fill(ridges, RIDGE);
    return Posterior.withRidges(support, ridges);
  }

  @Override
  public Solution solve() {
    Posterior fit =
        on(Support.ofBlocks(problem, problem.observation().trueSupport(problem.basis().blocks())));
    return new Solution(fit, fit.settledNoisePrecision(), 1, true);
  }
}

package org.fbsbl.solver.reference;

import java.util.Arrays;
import org.fbsbl.solver.core.Method;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;

/** The oracle: least squares on the true support. */
public record LeastSquares(Problem problem, int[] trueSupport) implements Method {
  /** A flat prior, but for directions that are rounding error. */
  private static final double RIDGE = 1e-12;

  static Posterior on(Support support) {
    double[] ridges = new double[support.count()];
    Arrays.fill(ridges, RIDGE);
    return Posterior.withRidges(support, ridges);
  }

  @Override
  public Solution solve() {
    Posterior fit = on(Support.ofBlocks(problem, trueSupport));
    return new Solution(fit, fit.settledNoisePrecision(), 1, true);
  }
}

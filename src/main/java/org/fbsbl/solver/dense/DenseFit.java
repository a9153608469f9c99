package org.fbsbl.solver.dense;

import java.util.Arrays;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.core.ToeplitzPosterior;
import org.fbsbl.solver.noise.WeightedRows;

/**
 * A fit for frames that are compressible or diffuse rather than sparse.
 *
 * @param score what to set against a sparse fit's objective: the log evidence with the variances
 *     integrated out
 */
public record DenseFit(
    Posterior posterior, double noisePrecision, int rounds, boolean finished, double score) {
  /** The N × N form loses its digits beyond this. */
  static final double MAX_NOISE_PRECISION = 1e8;

  /** A block of which the data determine less than this share is dropped. */
  static final double NEGLIGIBLE = 1e-3;

  private static final double MAX_FLOPS_PER_ROUND = 4e9;

  /** Of a comb, whose recursion takes the square of this. */
  private static final int LONGEST_COMB = 1 << 14;

  /** noisePrecision is a sparse fit's. */
  public static DenseFit of(Problem problem, double noisePrecision, int roundsAllowed) {
    return isProfile(problem)
        ? ProfileFit.of(problem, noisePrecision, roundsAllowed)
        : CompressibleFit.of(problem, noisePrecision, roundsAllowed);
  }

  /** Whether the blocks are single points along a line, such as delays. */
  public static boolean isProfile(Problem problem) {
    return problem
        .design()
        .continuum()
        .filter(line -> line.taps() == 1 && line.domain().dimensions() == 1)
        .isPresent();
  }

  public static boolean isAffordable(Problem problem) {
    double rows = problem.rows();
    if (ToeplitzPosterior.suits(problem)) {
      int length = problem.design().comb().orElseThrow().length();
      boolean even =
          !(problem.noise().shape() instanceof WeightedRows weighted)
              || Arrays.stream(weighted.weights()).allMatch(weight -> weight == 1);
      return 4 * rows * rows * rows < MAX_FLOPS_PER_ROUND
          || (even
              && length <= LONGEST_COMB
              && 4 * length * Math.pow(length - rows, 2) < MAX_FLOPS_PER_ROUND);
    }
    double side = Math.min(rows, problem.basis().operator().columns());
    return (problem.isComplex() ? 4 : 1)
            * side
            * side
            * problem.basis().operator().columns()
            * problem.lanes().size()
        < MAX_FLOPS_PER_ROUND;
  }

  public Solution solution(int earlierIterations) {
    return new Solution(posterior, noisePrecision, earlierIterations + rounds, finished);
  }

  /**
   * What variances with an inverse gamma prior of shape 1 and these scales cost, by Laplace's
   * method in ln v.
   */
  static double occam(Posterior posterior, double[] variances, double[] scales) {
    Support support = posterior.support();
    double occam = 0;
    LogProduct logs = new LogProduct();
    for (int member = 0; member < support.count(); member++) {
      int block = support.atom(member).block();
      double ratio = scales[block] / variances[block];
      double determined = posterior.determined(member);
      occam += ratio - 1;
      logs.times(
          Math.sqrt(1 + support.problem().rho() * determined * determined / support.weights(member))
              / ratio);
    }
    return occam + logs.log();
  }
}

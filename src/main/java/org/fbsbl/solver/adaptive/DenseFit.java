package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;

/**
 * A fit for frames that are compressible or diffuse rather than sparse. Every block starts active,
 * and its variance v has an inverse gamma prior, whose scale b is learned from the blocks around
 * it:
 *
 * <pre>
 *   v ← (ρ ‖x̂‖² + ν b) / (ρ Σ(1 − γΣ̂) + ν),   1/b = the local mean of 1/v
 * </pre>
 *
 * The prior's tail lets a lone strong block stand out, while weak ones borrow strength from their
 * neighbours, as in a decaying spectrum or a delay profile.
 */
final class DenseFit {
  private static final double SHAPE = 1; // ν
  private static final double NEIGHBOUR_WEIGHT = 0.7;

  /** Part of the method rather than a limit: later rounds only go on pruning the weakest blocks. */
  private static final int MAX_ROUNDS = 40;

  private static final double SETTLED_GAIN = 0.1;

  /** What learning the scales adds to the cost of the variances; set on simulated frames. */
  private static final double SCALE_COST = 0.45;

  /** A block of which the data determine less than this share is dropped. */
  private static final double NEGLIGIBLE = 1e-3;

  /** The N × N form loses its digits beyond this. */
  private static final double MAX_NOISE_PRECISION = 1e8;

  private static final double MAX_FLOPS_PER_ROUND = 4e9;

  private final Problem problem;
  private final double[] variances;
  private double[] scales;
  private double noisePrecision;
  private Posterior posterior;
  private int rounds;
  private final boolean finished;

  /** {@code noisePrecision} is where λ starts, such as a sparse fit's. */
  DenseFit(Problem problem, double noisePrecision, int roundsAllowed) {
    this.problem = problem;
    variances = new double[problem.basis().blocks()];
    Arrays.fill(variances, 0.9 * problem.rows() / problem.basis().operator().columns());
    scales = variances.clone();
    this.noisePrecision = Math.min(MAX_NOISE_PRECISION, noisePrecision);
    posterior = Posterior.of(Support.ofAllBlocks(problem), variances, this.noisePrecision);
    double change = Double.POSITIVE_INFINITY;
    for (; change > SETTLED_GAIN && rounds < Math.min(MAX_ROUNDS, roundsAllowed); rounds++) {
      double before = posterior.logEvidence();
      update();
      change = Math.abs(posterior.logEvidence() - before);
    }
    finished = change <= SETTLED_GAIN || rounds == MAX_ROUNDS;
  }

  static boolean isAffordable(Problem problem) {
    double side = Math.min(problem.rows(), problem.basis().operator().columns());
    return (problem.isComplex() ? 4 : 1)
            * side
            * side
            * problem.basis().operator().columns()
            * problem.lanes().size()
        < MAX_FLOPS_PER_ROUND;
  }

  Solution solution(int earlierIterations) {
    return new Solution(posterior, noisePrecision, earlierIterations + rounds, finished);
  }

  /**
   * What to set against a sparse fit's {@link Objective}: the log evidence with the variances
   * integrated out, by Laplace's method in ln v.
   */
  double score() {
    Support support = posterior.support();
    double occam = 0;
    for (int member = 0; member < support.count(); member++) {
      int block = support.atom(member).block();
      double ratio = scales[block] / variances[block];
      double information =
          problem.rho() * Math.pow(posterior.determined(member), 2) / support.weights(member);
      occam += SHAPE * (ratio - 1 - Math.log(ratio)) + Math.log1p(information / SHAPE) / 2;
    }
    return posterior.logEvidence() - (1 + SCALE_COST) * occam;
  }

  private void update() {
    Support support = posterior.support();
    scales = localHarmonicMeans(variances);

    for (int member = 0; member < support.count(); member++) {
      int block = support.atom(member).block();
      variances[block] =
          (problem.rho() * posterior.meanEnergy(member) + SHAPE * scales[block])
              / (problem.rho() * posterior.determined(member) + SHAPE);
    }
    Support kept =
        support.keeping(
            member -> posterior.determined(member) > NEGLIGIBLE * support.weights(member));
    noisePrecision = Math.min(MAX_NOISE_PRECISION, posterior.settledNoisePrecision());
    posterior = Posterior.of(kept, variances, noisePrecision);
  }

  /** Under weights that fall geometrically to both sides. */
  private static double[] localHarmonicMeans(double[] values) {
    double[] sums = new double[values.length];
    double[] weights = new double[values.length];
    for (int direction = -1; direction <= 1; direction += 2) {
      double sum = 0;
      double weight = 0;
      for (int i = direction > 0 ? 0 : values.length - 1;
          i >= 0 && i < values.length;
          i += direction) {
        sums[i] += NEIGHBOUR_WEIGHT * sum + 0.5 / values[i];
        weights[i] += NEIGHBOUR_WEIGHT * weight + 0.5;
        sum = NEIGHBOUR_WEIGHT * sum + 1 / values[i];
        weight = NEIGHBOUR_WEIGHT * weight + 1;
      }
    }
    Arrays.setAll(sums, i -> weights[i] / sums[i]);
    return sums;
  }
}

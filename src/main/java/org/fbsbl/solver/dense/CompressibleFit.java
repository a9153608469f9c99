package org.fbsbl.solver.dense;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;

/**
 * A dense fit for any dictionary. Each block's variance v has an inverse gamma prior, whose scale b
 * is learned from other blocks:
 *
 * <pre>
 *   v ← (ρ ‖x̂‖² + b) / (ρ Σ(1 − γΣ̂) + 1),   1/b = the mean of 1/v
 * </pre>
 *
 * The prior's tail lets a lone strong block stand out, while weak ones borrow strength. Whether
 * that is from their neighbours, as in a decaying spectrum, or from all alike, the evidence
 * decides.
 */
final class CompressibleFit {
  private static final Neighbourhood NEAR = new Neighbourhood(0.7);
  private static final Neighbourhood ALL = new Neighbourhood(1);

  /** Part of the method rather than a limit: later rounds only go on pruning the weakest blocks. */
  private static final int MAX_ROUNDS = 40;

  private static final double SETTLED_GAIN = 0.1;

  /** What learning the scales adds to the cost of the variances; set on simulated frames. */
  private static final double SCALE_COST = 0.45;

  /**
   * In standard deviations: how much alike neighbours' variances must be for their order to count.
   * Few blocks cannot reach it, and need less.
   */
  private static final double RELATED = 3;

  /**
   * In log evidence. Local scales follow chance a little, which their cost does not quite cover.
   */
  private static final double ORDER_PENALTY = 4;

  private final Problem problem;
  private final Neighbourhood neighbourhood;
  private final double[] variances;
  private double[] scales;
  private double noisePrecision;
  private Posterior posterior;

  private CompressibleFit(Problem problem, double noisePrecision, Neighbourhood neighbourhood) {
    this.problem = problem;
    this.neighbourhood = neighbourhood;
    variances = new double[problem.basis().blocks()];
    Arrays.fill(variances, 0.9 * problem.rows() / problem.basis().operator().columns());
    scales = variances.clone();
    this.noisePrecision = Math.min(DenseFit.MAX_NOISE_PRECISION, noisePrecision);
    posterior = Posterior.of(Support.ofAllBlocks(problem), variances, this.noisePrecision);
  }

  /**
   * The fit that ignores the order comes first, and its variances say whether the order tells
   * anything.
   */
  static DenseFit of(Problem problem, double noisePrecision, int roundsAllowed) {
    if (problem.design().continuum().isPresent()) {
      return new CompressibleFit(problem, noisePrecision, NEAR).run(roundsAllowed);
    }
    CompressibleFit unordered = new CompressibleFit(problem, noisePrecision, ALL);
    DenseFit fit = unordered.run(roundsAllowed);
    if (unordered.likenessOfNeighbours()
        < Math.min(RELATED, Math.sqrt(problem.basis().blocks()) / 2)) {
      return fit;
    }
    DenseFit ordered = new CompressibleFit(problem, noisePrecision, NEAR).run(roundsAllowed);
    return ordered.score() > fit.score() + ORDER_PENALTY ? ordered : fit;
  }

  private DenseFit run(int roundsAllowed) {
    double change = Double.POSITIVE_INFINITY;
    int rounds = 0;
    for (; change > SETTLED_GAIN && rounds < Math.min(MAX_ROUNDS, roundsAllowed); rounds++) {
      double before = posterior.logEvidence();
      update();
      change = Math.abs(posterior.logEvidence() - before);
    }
    return new DenseFit(
        posterior,
        noisePrecision,
        rounds,
        change <= SETTLED_GAIN || rounds == MAX_ROUNDS,
        posterior.logEvidence() - (1 + SCALE_COST) * DenseFit.occam(posterior, variances, scales));
  }

  /**
   * Moran's statistic of ln v under the weights of {@link #NEAR}, in its standard deviations over
   * all orders. It has a mean of −1 for each unit of weight.
   */
  private double likenessOfNeighbours() {
    double[] logs = StatUtils.normalize(Arrays.stream(variances).map(Math::log).toArray());
    double sum = 0;
    double before = 0;
    for (double log : logs) {
      sum += log * before;
      before = NEAR.factor() * before + log;
    }
    return (sum + 1 / (1 - NEAR.factor()))
        * Math.sqrt((1 - NEAR.factor() * NEAR.factor()) / logs.length);
  }

  private void update() {
    Support support = posterior.support();
    scales = neighbourhood.harmonicMeans(variances);
    for (int member = 0; member < support.count(); member++) {
      int block = support.atom(member).block();
      variances[block] =
          (problem.rho() * posterior.meanEnergy(member) + scales[block])
              / (problem.rho() * posterior.determined(member) + 1);
    }
    Support kept =
        support.keeping(
            member -> posterior.determined(member) > DenseFit.NEGLIGIBLE * support.weights(member));
    noisePrecision = Math.min(DenseFit.MAX_NOISE_PRECISION, posterior.settledNoisePrecision());
    posterior = Posterior.of(kept, variances, noisePrecision);
  }
}

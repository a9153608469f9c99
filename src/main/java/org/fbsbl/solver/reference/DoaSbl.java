package org.fbsbl.solver.reference;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.Method;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;
import org.jspecify.annotations.Nullable;

/**
 * Multi-snapshot SBL (Gerstoft et al., 2016). Each variance is multiplied by ‖Yᴴ C⁻¹ ψ‖² / (J ψᴴ
 * C⁻¹ ψ), and the noise is what the strongest peaks leave. It reports the peaks up to the limit on
 * blocks, or without one every block whose variance over the noise passes a threshold.
 */
public final class DoaSbl implements Method {
  /** Below this share of the largest variance a block no longer matters, and is dropped. */
  private static final double NEGLIGIBLE = 1e-4;

  private final Problem problem;
  private final int maxActive;
  private final Budget budget;
  private final double[] variances;
  private final boolean countIsGiven;
  private final double leastSnr;
  private double noisePrecision;

  public DoaSbl(Problem problem, int maxActive, @Nullable Double componentSnrDb, Budget budget) {
    this.problem = problem;
    this.maxActive = maxActive;
    this.budget = budget;
    variances = new double[problem.basis().blocks()];
    countIsGiven = maxActive < Integer.MAX_VALUE;
    // The line through the paper's choices: 10 dB for one snapshot, and 2 dB for ten.
    double usualDb = Math.max(0, 10 - 8 * Math.log10(problem.snapshots()));
    leastSnr = Math.pow(10, Objects.requireNonNullElse(componentSnrDb, usualDb) / 10);
    noisePrecision = problem.level().initialPrecision();
  }

  @Override
  public Solution solve() {
    Support all = Support.ofAllBlocks(problem);
    for (int member = 0; member < all.count(); member++) {
      Atom atom = all.atom(member);
      double beamformer =
          IntStream.range(0, problem.lanes().size())
              .mapToDouble(lane -> atom.matched(lane).energy())
              .sum();
      variances[atom.block()] = beamformer / all.weights(member);
    }
    Support support = relevant(all);
    StoppingRule stoppingRule = new StoppingRule(problem.basis(), budget.tolerance());
    int iteration = 0;
    boolean converged = false;
    while (!converged && iteration < budget.maxIterations()) {
      iteration++;
      Posterior posterior = Posterior.of(support, variances, noisePrecision);
      converged = stoppingRule.isMetBy(posterior, noisePrecision);
      for (int member = 0; member < support.count(); member++) {
        variances[support.atom(member).block()] =
            posterior.meanEnergy(member) / posterior.determined(member);
      }
      support = relevant(support);
      noisePrecision = LeastSquares.on(peaks()).settledNoisePrecision();
    }
    Support last = support;
    Support reported =
        countIsGiven ? peaks() : last.keeping(member -> passes(last.atom(member).block()));
    return new Solution(
        Posterior.of(reported, variances, noisePrecision), noisePrecision, iteration, converged);
  }

  private Support relevant(Support support) {
    double floor = NEGLIGIBLE * Arrays.stream(variances).filter(Double::isFinite).max().orElse(0);
    Arrays.setAll(variances, block -> variances[block] > floor ? variances[block] : 0);
    return support.keeping(member -> variances[support.atom(member).block()] > 0);
  }

  private boolean passes(int block) {
    return variances[block] * noisePrecision >= leastSnr;
  }

  private Support peaks() {
    int room = Math.max(1, (problem.rows() - 1) / problem.design().largestBlock());
    int count = countIsGiven ? Math.min(maxActive, room) : Math.max(1, room / 2);
    int[] blocks =
        Ranking.largest(
            variances, count, block -> isPeak(block) && (countIsGiven || passes(block)));
    return Support.ofBlocks(problem, blocks);
  }

  /** Only the blocks of a manifold have neighbours. */
  private boolean isPeak(int block) {
    return variances[block] > 0
        && problem
            .design()
            .continuum()
            .map(continuum -> continuum.blockGrid().isPeak(variances, block))
            .orElse(true);
  }
}

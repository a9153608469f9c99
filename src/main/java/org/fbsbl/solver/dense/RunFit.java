package org.fbsbl.solver.dense;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;

/**
 * A fit for weights that come in runs of unknown place and length. Each round asks what all other
 * weights leave of one: a mean m with the variance τ. A {@link RunChain} turns that into its chance
 * of being on, and its variance v is set so that v / (v + τ) shrinks m as that chance does.
 */
public final class RunFit {
  /** The variances of a run, over the common one. */
  private static final double[] LEVELS = {1, 0.05};

  private static final int MAX_ROUNDS = 60;

  /** The share of a step that is taken, as all weights move at once. */
  private static final double DAMPING = 0.8;

  /** The sum of the changes in the weights' chances, at which to stop. */
  private static final double SETTLED = 0.02;

  /** The first guess: runs of 8, over a fifth of the rows. */
  private static final double FIRST_LENGTH = 8;

  private static final double FIRST_SHARE = 0.2;

  private final Problem problem;
  private final Support support;
  private final double[] variances;
  private final double[] chances;
  private RunChain chain;
  private double power;
  private double noisePrecision = 1 / FIRST_SHARE;
  private Posterior posterior;
  private int rounds;

  public RunFit(Problem problem, int roundsAllowed) {
    this.problem = problem;
    support = Support.ofAllBlocks(problem);
    variances = new double[problem.basis().blocks()];
    chances = new double[variances.length];
    Arrays.fill(variances, (1 - FIRST_SHARE) * problem.rows() / variances.length);
    power = 1 / FIRST_SHARE;
    double start = Math.min(0.1, FIRST_SHARE * problem.rows() / FIRST_LENGTH / variances.length);
    chain = new RunChain(MathArrays.scale(start, LEVELS), 1 / FIRST_LENGTH);
    noisePrecision = problem.level().isKnown() ? problem.level().precision(0) : noisePrecision;
    posterior = Posterior.of(support, variances, noisePrecision);
    for (double change = Double.POSITIVE_INFINITY;
        change > SETTLED && rounds < Math.min(MAX_ROUNDS, roundsAllowed);
        rounds++) {
      change = update();
    }
  }

  /**
   * With every weight that may be on, or only with those that probably are. Its score pays for
   * where each run starts and ends, at a chance of a false alarm.
   */
  public DenseFit result(boolean onlyProbable, double falseAlarm) {
    Posterior probable = keeping(block -> chances[block] > 0.5);
    int[] on = probable.support().atoms().stream().mapToInt(Atom::block).toArray();
    long runs = IntStream.range(0, on.length).filter(i -> i == 0 || on[i - 1] + 1 < on[i]).count();
    double penalty =
        (double) runs
                * (Math.log(variances.length)
                    + 1
                    + Math.log((double) on.length / (double) Math.max(1, runs) + 1))
            - Math.log(falseAlarm);
    Posterior chosen =
        onlyProbable
            ? probable
            : keeping(block -> variances[block] * noisePrecision > 10 * DenseFit.NEGLIGIBLE);
    return new DenseFit(chosen, noisePrecision, rounds, true, probable.logEvidence() - penalty);
  }

  private Posterior keeping(IntPredicate block) {
    return Posterior.of(
        support.keeping(member -> block.test(support.atom(member).block())),
        variances,
        noisePrecision);
  }

  private double update() {
    int snapshots = problem.snapshots();
    double[] spreads = new double[variances.length];
    double[] energies = new double[variances.length];
    double[][] likelihoods = new double[variances.length][LEVELS.length + 1];
    Arrays.stream(likelihoods).forEach(states -> Arrays.fill(states, 1));
    for (int member = 0; member < support.count(); member++) {
      int block = support.atom(member).block();
      double shrinkage =
          Math.max(1e-300, Math.min(1 - 1e-12, posterior.determined(member) / snapshots));
      spreads[block] = (1 / shrinkage - 1) / (posterior.ridge(member) * noisePrecision);
      energies[block] = posterior.meanEnergy(member) / shrinkage / shrinkage;
      likelihoods[block] = likelihoods(spreads[block], energies[block]);
    }
    RunChain.Marginals marginals = chain.given(likelihoods);
    double change = 0;
    double[] sums = {power, 1}; // of the weights' powers over their levels, and of their chances
    for (Atom atom : support.atoms()) {
      int block = atom.block();
      double[] states = marginals.chances()[block];
      double kept = states[0];
      for (int level = 0; level < LEVELS.length; level++) {
        double gain = 1 / (1 + spreads[block] / (power * LEVELS[level]));
        kept += states[level + 1] * (1 - gain);
        sums[0] +=
            states[level + 1]
                * gain
                * (gain * energies[block] / snapshots + spreads[block])
                / LEVELS[level];
        sums[1] += states[level + 1];
      }
      variances[block] +=
          DAMPING
              * (spreads[block] * Math.max(1e-12, 1 - kept) / Math.max(1e-15, kept)
                  - variances[block]);
      change += Math.abs(1 - states[0] - chances[block]);
      chances[block] = 1 - states[0];
    }
    power = sums[0] / sums[1];
    chain = marginals.chain();
    double before = noisePrecision;
    noisePrecision = Math.min(DenseFit.MAX_NOISE_PRECISION, posterior.settledNoisePrecision());
    posterior = Posterior.of(support, variances, noisePrecision);
    return change + Math.abs(Math.log(noisePrecision / before));
  }

  private double[] likelihoods(double spread, double energy) {
    double[] logs = new double[LEVELS.length + 1];
    Arrays.setAll(
        logs,
        state -> {
          double total = spread + (state == 0 ? 0 : power * LEVELS[state - 1]);
          return -problem.rho() * (problem.snapshots() * Math.log(total) + energy / total);
        });
    double top = StatUtils.max(logs);
    return Arrays.stream(logs).map(log -> Math.exp(Math.max(-100, log - top))).toArray();
  }
}

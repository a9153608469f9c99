package org.fbsbl.solver.dense;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * A Markov chain along the blocks. Each is off, or on at one of a few levels, which its whole run
 * shares.
 *
 * @param starts for each level, the chance that a run of it starts after a block that is off
 * @param end the chance that a run ends
 */
record RunChain(double[] starts, double end) {
  /** So much of a run of each level is always granted. More lets faint runs follow the noise. */
  private static final double GRANTED = 0.02;

  /** What the data say of each block, and the chain that fits them best. State 0 is off. */
  record Marginals(double[][] chances, RunChain chain) {}

  /**
   * By the forward and backward recursion. likelihoods is blocks × states, each block's up to a
   * factor.
   */
  Marginals given(double[][] likelihoods) {
    int blocks = likelihoods.length;
    double stay = 1 - StatUtils.sum(starts);
    double[][] forward = new double[blocks + 1][starts.length + 1];
    forward[0][0] = 1;
    for (int i = 0; i < blocks; i++) {
      double[] next = forward[i + 1];
      next[0] = forward[i][0] * stay + (1 - forward[i][0]) * end;
      for (int level = 1; level < next.length; level++) {
        next[level] = forward[i][0] * starts[level - 1] + forward[i][level] * (1 - end);
      }
      forward[i + 1] = normalized(MathArrays.ebeMultiply(next, likelihoods[i]));
    }
    double[][] chances = new double[blocks][];
    double[] backward = new double[starts.length + 1];
    Arrays.fill(backward, 1);
    double[] begun = new double[starts.length];
    double on = 0;
    for (int i = blocks - 1; i >= 0; i--) {
      chances[i] = normalized(MathArrays.ebeMultiply(forward[i + 1], backward));
      on += 1 - chances[i][0];
      double[] ahead = normalized(MathArrays.ebeMultiply(backward, likelihoods[i]));
      backward[0] = stay * ahead[0];
      for (int level = 1; level < ahead.length; level++) {
        double entry = forward[i][0] * starts[level - 1];
        begun[level - 1] +=
            chances[i][level] * entry / (entry + forward[i][level] * (1 - end) + Double.MIN_NORMAL);
        backward[0] += starts[level - 1] * ahead[level];
        backward[level] = end * ahead[0] + (1 - end) * ahead[level];
      }
    }
    double off = blocks - on + starts.length;

    return new Marginals(
        chances,
        new RunChain(
            Arrays.stream(begun)
                .map(runs -> Math.min(0.9 / starts.length, (runs + GRANTED) / off))
                .toArray(),
            (StatUtils.sum(begun) + 1) / (on + 2)));
  }

  private static double[] normalized(double[] values) {
    return MathArrays.scale(1 / (StatUtils.sum(values) + Double.MIN_NORMAL), values);
  }
}

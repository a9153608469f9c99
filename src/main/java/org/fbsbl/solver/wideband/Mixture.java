package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.single.FloatKernels;
import org.fbsbl.solver.manifold.ProductDomain;

/**
 * The patches as a mixture of some sources and of a background, which comes from anywhere and so
 * takes the reverberation:
 *
 * <pre>
 *   L = Σ over patches of w ln(π₀ + Σₖ πₖ q(θₖ))
 * </pre>
 */
final class Mixture {
  private static final int ROUNDS = 10;

  /** The share π that a new source starts with. */
  private static final double FIRST_SHARE = 0.05;

  private final float[][] ballots;
  private final double[] means;
  private final double[] weights;
  private final List<double[]> votes = new ArrayList<>();
  private final double[] density;
  private double[] shares = {};

  Mixture(List<Patches.Patch> patches) {
    ballots = patches.stream().map(Patches.Patch::votes).toArray(float[][]::new);
    means = patches.stream().mapToDouble(Patches.Patch::mean).toArray();
    weights = patches.stream().mapToDouble(Patches.Patch::weight).toArray();
    density = new double[weights.length];
    Arrays.fill(density, 1);
  }

  /** q of every patch at a point of the grid. */
  double[] votesAt(int point) {
    double[] column = new double[weights.length];
    for (int p = 0; p < column.length; p++) {
      column[p] = ballots[p][point] / means[p];
    }
    return column;
  }

  /**
   * For each point of the grid, about what a new source would gain: ln(1 + x) is taken as x / (1 +
   * x/2).
   */
  double[] promises(int points) {
    float[] sums = new float[FloatKernels.padded(points)];
    for (int p = 0; p < weights.length; p++) {
      float knee = (float) (2 * density[p] * means[p] / FIRST_SHARE);
      FloatKernels.BEST.addSaturated(sums, ballots[p], (float) (2 * weights[p]), knee);
    }
    return IntStream.range(0, points).mapToDouble(g -> sums[g]).toArray();
  }

  void add(double[] own) {
    votes.add(own);
    shares =
        ProductDomain.join(MathArrays.scale(1 - FIRST_SHARE, shares), new double[] {FIRST_SHARE});
    balance();
  }

  void removeLast() {
    votes.remove(votes.size() - 1);
    shares = Arrays.copyOf(shares, votes.size());
    balance();
  }

  /** About what a source would gain by other votes. */
  double gainOfMoving(int source, double[] other) {
    double[] own = votes.get(source);
    double gain = 0;
    for (int p = 0; p < weights.length; p++) {
      double change = shares[source] * (other[p] - own[p]);
      gain += weights[p] * change / (density[p] + change / 2);
    }
    return gain;
  }

  /** Follow with {@link #balance}. */
  void move(int source, double[] other) {
    votes.set(source, other);
    mix();
  }

  /** Rounds of expectation and maximization for the shares. */
  void balance() {
    double total = StatUtils.sum(weights);
    double[] leverage = new double[weights.length];
    for (int round = 0; round < ROUNDS; round++) {
      mix();
      for (int p = 0; p < weights.length; p++) {
        leverage[p] = weights[p] / density[p];
      }
      for (int k = 0; k < shares.length; k++) {
        shares[k] *= Entries.dot(leverage, votes.get(k)) / total;
      }
    }
    mix();
  }

  /** The chance that a patch is a source's. */
  double responsibility(int source, int patch) {
    return shares[source] * votes.get(source)[patch] / density[patch];
  }

  double likelihood() {
    return Entries.dot(weights, Arrays.stream(density).map(Math::log).toArray());
  }

  double totalWeight() {
    return StatUtils.sum(weights);
  }

  private void mix() {
    Arrays.fill(density, Math.max(1e-9, 1 - Arrays.stream(shares).sum()));
    for (int k = 0; k < shares.length; k++) {
      double[] own = votes.get(k);
      double share = shares[k];
      for (int p = 0; p < weights.length; p++) {
        density[p] += share * own[p];
      }
    }
  }
}

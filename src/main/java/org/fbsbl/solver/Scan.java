package org.fbsbl.solver;

import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * Ranks all blocks at once by how far their correlation with the residual stands out from noise.
 * The ranking only picks which blocks get the exact, and far dearer, {@link ActiveSet#probe}.
 */
final class Scan {

  private final double[] scores;

  /**
   * @param energiesOfLane the energy in each row of Ψᴴ (Y − Ψ X̂)
   * @param remaining for each block, roughly the share of its energy outside the active blocks'
   *     span
   */
  Scan(ActiveSet set, IntFunction<double[]> energiesOfLane, double[] remaining) {
    Problem problem = set.support().problem();
    Basis basis = problem.basis();
    scores = new double[basis.blocks()];
    double[] spreads = new double[scores.length];
    double noisePrecision = set.noisePrecision();
    for (int lane = 0; lane < problem.lanes().size(); lane++) {
      double[] energies = energiesOfLane.apply(lane);
      double variance = problem.lanes().get(lane).variance();
      int snapshots = problem.lanes().get(lane).snapshots();
      for (int block = 0; block < scores.length; block++) {
        double scale = noisePrecision / remaining[block];
        for (int column = basis.start(block); column < basis.start(block + 1); column++) {
          // Each direction counts by its Wiener gain w p / (w p + 1) at 0 dB.
          double power = basis.power(column);
          double weight = variance / (variance * power + 1);
          scores[block] += weight * (scale * energies[column] - power * snapshots);
          spreads[block] += weight * power * weight * power * snapshots;
        }
      }
    }
    for (int block = 0; block < scores.length; block++) {
      scores[block] =
          spreads[block] > 0 ? scores[block] / Math.sqrt(spreads[block]) : Double.NEGATIVE_INFINITY;
    }
  }

  double score(int block) {
    return scores[block];
  }

  /** Up to {@code count} of the eligible blocks, best first. */
  int[] best(int count, IntPredicate eligible) {
    return Ranking.largest(scores, count, eligible);
  }
}

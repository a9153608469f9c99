package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dictionary.Basis;

/**
 * Scores all blocks at once by how far their correlation with the residual stands out from noise.
 * The scores only pick which blocks get the exact, and far dearer, {@link ActiveSet#probe}.
 */
final class Scan {
  private final Basis basis;

  /** By lane and column. Each direction counts by its Wiener gain w p / (w p + 1) at 0 dB. */
  private final double[][] weights;

  // By block: the mean of its weighted energy on noise, and one over the deviation of that.
  private final double[] means;
  private final double[] sharpness;

  Scan(Problem problem) {
    basis = problem.basis();
    double[] powers = problem.powers();
    weights = new double[problem.lanes().size()][basis.operator().columns()];
    means = new double[basis.blocks()];
    double[] spreads = new double[means.length];
    for (int lane = 0; lane < weights.length; lane++) {
      double variance = problem.lanes().get(lane).variance();
      int snapshots = problem.lanes().get(lane).snapshots();
      for (int block = 0, column = 0; block < means.length; block++) {
        for (int end = basis.start(block + 1); column < end; column++) {
          weights[lane][column] = variance / (variance * powers[column] + 1);
          double gain = weights[lane][column] * powers[column];
          means[block] += gain * snapshots;
          spreads[block] += gain * gain * snapshots;
        }
      }
    }
    sharpness = new double[means.length];
    Arrays.setAll(sharpness, block -> 1 / Math.sqrt(spreads[block]));
  }

  /**
   * In standard deviations; −∞ for a block of zeros.
   *
   * @param energiesOfLane the energy in each row of Ψᴴ (Y − Ψ X̂)
   */
  double[] scores(ActiveSet set, IntFunction<double[]> energiesOfLane) {
    double[] scores = new double[means.length];
    for (int lane = 0; lane < weights.length; lane++) {
      addWeighted(weights[lane], energiesOfLane.apply(lane), scores);
    }
    double noisePrecision = set.noisePrecision();
    for (int block = 0; block < scores.length; block++) {
      double excess = noisePrecision * scores[block] - means[block];
      scores[block] = means[block] > 0 ? excess * sharpness[block] : Double.NEGATIVE_INFINITY;
    }
    return scores;
  }

  private void addWeighted(double[] factors, double[] energies, double[] sums) {
    if (sums.length == energies.length) { // Blocks of one, for which an inner loop would cost most.
      for (int block = 0; block < sums.length; block++) {
        sums[block] += factors[block] * energies[block];
      }
      return;
    }
    for (int block = 0, column = 0; block < sums.length; block++) {
      double sum = 0;
      for (int end = basis.start(block + 1); column < end; column++) {
        sum += factors[column] * energies[column];
      }
      sums[block] += sum;
    }
  }
}

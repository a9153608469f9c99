package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.single.FloatKernels;
import org.fbsbl.solver.noise.RowNoise;

/**
 * A frame as patches of one band and two snapshots. Speech fills few of them, so each mostly has
 * one source, and votes for where that is. With t(θ) the share of a patch that a direction
 * explains, its likelihood over that of a source from anywhere is
 *
 * <pre>
 *   q(θ) = (1 + ε − t(θ))^−m / the mean of that over the grid
 * </pre>
 *
 * which is the angular Gaussian law of a source of unknown power beside noise. The loudness of a
 * patch does not count, so no band drowns another.
 */
final class Patches {
  /** ε: no patch is trusted to be cleaner than this, as arrays and rooms are not ideal. */
  static final double FLOOR = 0.1;

  /** m for each sensor beyond the first. */
  private static final int SHARPNESS = 2;

  /** Beyond this m, a reverberant patch claims far more than it knows. */
  private static final int SHARPEST = 16;

  private static final int SNAPSHOTS = 2;

  /**
   * A sound reaches the array before its echoes, so a sample counts half at about 5 times the power
   * of the one before it.
   */
  private static final double ONSET = 2;

  /** Of the mean weight. Patches in the decay of a louder sound are left out. */
  private static final double NEGLIGIBLE = 0.75;

  /** Patches times grid points, which bounds the time and takes 32 MB. */
  private static final double MOST_VOTES = 8e6;

  /**
   * The patches of one band.
   *
   * @param cells whitened, and scaled so that each patch has unit energy
   */
  record Sheet(Band band, Steering steering, Matrix cells, List<Patch> patches) {}

  /** Its cells start at the column first, and votes holds q on the grid, times its mean. */
  record Patch(int first, int count, double weight, double mean, float[] votes) {}

  private final List<Sheet> sheets = new ArrayList<>();
  private final List<Patch> all = new ArrayList<>();
  private final int exponent;

  Patches(BandDesigns designs, List<Band> bands, RowNoise rows) {
    exponent = Math.min(SHARPEST, SHARPNESS * (rows.kept().length - 1));
    List<double[]> onsets = bands.stream().map(band -> onsets(band.y().columnEnergies())).toList();
    double[] weights =
        onsets.stream()
            .flatMapToDouble(
                each ->
                    IntStream.range(0, (each.length + SNAPSHOTS - 1) / SNAPSHOTS)
                        .mapToDouble(p -> weight(each, p * SNAPSHOTS)))
            .toArray();
    double mean = StatUtils.mean(weights);
    double affordable = MOST_VOTES / designs.array().grid().points() / weights.length;
    double least =
        Math.max(
            NEGLIGIBLE * mean,
            affordable < 1 ? StatUtils.percentile(weights, 100 * (1 - affordable)) : 0);
    for (int i = 0; i < bands.size(); i++) {
      sheets.add(
          sheet(
              bands.get(i),
              designs.steering(bands.get(i).index(), rows),
              onsets.get(i),
              least,
              mean));
      all.addAll(sheets.get(i).patches());
    }
  }

  List<Sheet> sheets() {
    return sheets;
  }

  /** In the order of the sheets. */
  List<Patch> all() {
    return all;
  }

  int exponent() {
    return exponent;
  }

  /** q for a share t. */
  double vote(Patch patch, double share) {
    double square = 1 / ((1 + FLOOR - share) * (1 + FLOOR - share));
    double vote = 1 / patch.mean();
    for (int done = 0; done < exponent; done += 2) {
      vote *= square;
    }
    return vote;
  }

  private Sheet sheet(Band band, Steering steering, double[] onsets, double least, double mean) {
    Matrix whitened = steering.shape().whiten(band.y());
    double[] factors = whitened.columnEnergies();
    Arrays.setAll(
        factors,
        j ->
            Math.sqrt(
                onsets[j] / weight(onsets, j - j % SNAPSHOTS) / (factors[j] + Double.MIN_NORMAL)));
    Matrix cells = whitened.withColumnsScaled(factors);
    List<Patch> patches = new ArrayList<>();

    for (int first = 0; first < onsets.length; first += SNAPSHOTS) {
      if (weight(onsets, first) >= least) {
        int count = Math.min(SNAPSHOTS, onsets.length - first);
        float[] votes = steering.beams().energies(cells, first, count, 1);
        int points = steering.beams().columns();
        float sum = FloatKernels.BEST.raise(votes, (float) (1 + FLOOR), exponent / 2, points);
        patches.add(new Patch(first, count, weight(onsets, first) / mean, sum / points, votes));
      }
    }
    return new Sheet(band, steering, cells, patches);
  }

  private static double[] onsets(double[] energies) {
    double[] onsets = new double[energies.length];
    Arrays.setAll(
        onsets,
        j -> {
          double rise = 1 / (1 + ONSET * energies[Math.max(0, j - 1)] / energies[j]);
          return rise * rise + Double.MIN_NORMAL;
        });
    return onsets;
  }

  private static double weight(double[] onsets, int first) {
    return StatUtils.sum(onsets, first, Math.min(SNAPSHOTS, onsets.length - first));
  }
}

package org.fbsbl.description;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;

/**
 * Sensors with I and Q exchanged. Such a one is coherent with the conjugates of the others, and not
 * with them.
 */
final class Improper {
  private static final double COHERENT = 0.2;
  static final int FEWEST_SNAPSHOTS = 8;

  private Improper() {}

  /** The smaller of the two camps, if there are two. */
  static Optional<int[]> sensors(List<Matrix> samples) {
    List<Matrix> frames =
        samples.stream()
            .filter(y -> y.columns() >= FEWEST_SNAPSHOTS)
            .map(Entries::centred)
            .map(
                y ->
                    y.withRowsScaled(
                        Arrays.stream(y.rowEnergies())
                            .map(energy -> 1 / Math.sqrt(energy + Double.MIN_NORMAL))
                            .toArray()))
            .toList();
    if (frames.size() < 2) {
      return Optional.empty();
    }
    List<Matrix> plain = frames.stream().map(y -> y.times(y.adjoint())).toList();
    List<Matrix> mirrored = frames.stream().map(y -> y.times(y.adjoint().conjugate())).toList();
    double chance = 1.0 / frames.get(0).columns();
    int rows = frames.get(0).rows();
    for (int first = 0; first < Math.min(2, rows); first++) {
      int reference = first; // The first may be dead.
      int[] other =
          IntStream.range(0, rows)
              .filter(
                  n ->
                      mean(mirrored, n, reference) > COHERENT + 2 * chance
                          && mean(mirrored, n, reference) - chance
                              > 5 * (mean(plain, n, reference) - chance))
              .toArray();
      int[] rest = IntStream.range(0, rows).filter(n -> !ArrayUtils.contains(other, n)).toArray();
      // Real signals are coherent both ways, and several of them may cancel at a pair of sensors.
      double across =
          Arrays.stream(other)
              .mapToDouble(
                  n -> Arrays.stream(rest).mapToDouble(m -> mean(plain, n, m)).max().orElse(1))
              .max()
              .orElse(1);
      if (across < COHERENT / 2 + 2 * chance) {
        return Optional.of(other.length <= rest.length ? other : rest);
      }
    }
    return Optional.empty();
  }

  private static double mean(List<Matrix> coherences, int row, int column) {
    return coherences.stream()
        .mapToDouble(coherence -> coherence.power(row, column))
        .average()
        .orElseThrow();
  }
}

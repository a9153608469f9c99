package org.fbsbl.model.array;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The optimal subpattern assignment distance of order 1 (Schuhmacher, Vo and Vo, 2008). */
public final class Ospa {
  private static final double CUTOFF_DEG = 5;

  private Ospa() {}

  /** Between two sets of angles, in which NaN is padding. */
  public static double degrees(double[] estimated, double[] truth, boolean wraps) {
    double[] a = sorted(estimated, wraps);
    double[] b = sorted(truth, wraps);
    int larger = Math.max(a.length, b.length);
    if (larger == 0) {
      return 0;
    }
    // A best assignment keeps the order, on a circle up to where it starts.
    double saved = 0;
    for (int start = 0; start < (wraps ? b.length : 1); start++) {
      saved = Math.max(saved, mostSaved(a, b, start, wraps));
    }
    return Math.max(0, CUTOFF_DEG - saved / larger);
  }

  /** The most that pairs in order save on the cut-off, which every unpaired angle costs. */
  private static double mostSaved(double[] a, double[] b, int start, boolean wraps) {
    double[] best = new double[b.length + 1];
    for (double angle : a) {
      double diagonal = 0;
      for (int j = 1; j <= b.length; j++) {
        double offset = angle - b[(start + j - 1) % b.length];
        double paired =
            diagonal + CUTOFF_DEG - Math.abs(wraps ? Math.IEEEremainder(offset, 360) : offset);
        diagonal = best[j];
        best[j] = Math.max(paired, Math.max(best[j], best[j - 1]));
      }
    }
    return best[b.length];
  }

  private static double[] sorted(double[] angles, boolean wraps) {
    return Arrays.stream(angles)
        .filter(Double::isFinite)
        .map(angle -> wraps ? Math.IEEEremainder(angle, 360) : angle)
        .sorted()
        .toArray();
  }

  /** Between two sets of directions, by the angle between them. */
  public static double between(List<Place> estimated, List<Place> truth) {
    int larger = Math.max(estimated.size(), truth.size());
    double[][] costs = new double[larger][larger];
    for (int i = 0; i < larger; i++) {
      for (int j = 0; j < larger; j++) {
        costs[i][j] =
            i < estimated.size() && j < truth.size()
                ? Math.min(CUTOFF_DEG, estimated.get(i).degreesTo(truth.get(j)))
                : CUTOFF_DEG;
      }
    }
    return larger == 0 ? 0 : leastTotal(costs) / larger;
  }

  /**
   * The cheapest pairing of rows and columns, by shortest augmenting paths. Column n stands for the
   * row that is being added.
   */
  private static double leastTotal(double[][] costs) {
    int n = costs.length;
    double[] rowPrices = new double[n];
    double[] columnPrices = new double[n + 1];
    int[] owners = new int[n + 1];
    Arrays.fill(owners, -1);
    for (int row = 0; row < n; row++) {
      owners[n] = row;
      double[] slack = new double[n];
      Arrays.fill(slack, Double.POSITIVE_INFINITY);
      int[] before = new int[n];
      BitSet reached = new BitSet();
      int column = n;
      while (owners[column] >= 0) {
        reached.set(column);
        int next = reached.nextClearBit(0);
        for (int j = next; j < n; j = reached.nextClearBit(j + 1)) {
          double reduced = costs[owners[column]][j] - rowPrices[owners[column]] - columnPrices[j];
          before[j] = reduced < slack[j] ? column : before[j];
          slack[j] = Math.min(slack[j], reduced);
          next = slack[j] < slack[next] ? j : next;
        }
        double step = slack[next];
        reached.stream()
            .forEach(
                j -> {
                  rowPrices[owners[j]] += step;
                  columnPrices[j] -= step;
                });
        Arrays.setAll(slack, j -> slack[j] - step);
        column = next;
      }
      for (; column != n; column = before[column]) {
        owners[column] = owners[before[column]];
      }
    }
    return IntStream.range(0, n).mapToDouble(j -> costs[owners[j]][j]).sum();
  }
}

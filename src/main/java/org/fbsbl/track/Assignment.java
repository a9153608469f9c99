package org.fbsbl.track;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The linear assignment problem, by shortest augmenting paths (Jonker and Volgenant, 1987). */
final class Assignment {
  static final int NONE = -1;

  private Assignment() {}

  /**
   * Each row's column, or {@link #NONE}, for the most gain in all. Only positive gains are taken.
   */
  static int[] best(double[][] gains) {
    int[] favourites = new int[gains.length];
    BitSet wanted = new BitSet();
    boolean contested = false;
    for (int row = 0; row < gains.length; row++) {
      favourites[row] = favourite(gains[row]);
      if (favourites[row] != NONE) {
        contested |= wanted.get(favourites[row]);
        wanted.set(favourites[row]);
      }
    }
    if (!contested) {
      return favourites;
    }
    int[] rows = IntStream.range(0, gains.length).filter(row -> favourites[row] != NONE).toArray();
    double[][] costs = new double[rows.length][Math.max(rows.length, gains[0].length)];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < gains[0].length; j++) {
        costs[i][j] = gains[rows[i]][j] > 0 ? -gains[rows[i]][j] : 0;
      }
    }
    int[] owners = cheapest(costs);
    Arrays.fill(favourites, NONE);
    for (int j = 0; j < gains[0].length; j++) {
      if (owners[j] != NONE && costs[owners[j]][j] < 0) {
        favourites[rows[owners[j]]] = j;
      }
    }
    return favourites;
  }

  private static int favourite(double[] gains) {
    int best = NONE;
    for (int j = 0; j < gains.length; j++) {
      best = gains[j] > (best == NONE ? 0 : gains[best]) ? j : best;
    }
    return best;
  }

  /**
   * Each column's row, of no more rows than columns. Column n stands for the row that is being
   * added.
   */
  private static int[] cheapest(double[][] costs) {
    int n = costs[0].length;
    double[] rowPrices = new double[costs.length];
    double[] columnPrices = new double[n + 1];
    int[] owners = new int[n + 1];
    Arrays.fill(owners, NONE);
    for (int row = 0; row < costs.length; row++) {
      owners[n] = row;
      double[] slack = new double[n];
      Arrays.fill(slack, Double.POSITIVE_INFINITY);
      int[] before = new int[n];
      BitSet reached = new BitSet();
      int column = n;
      while (owners[column] != NONE) {
        reached.set(column);
        int next = reached.nextClearBit(0);
        for (int j = next; j < n; j = reached.nextClearBit(j + 1)) {
          double reduced = costs[owners[column]][j] - rowPrices[owners[column]] - columnPrices[j];
          before[j] = reduced < slack[j] ? column : before[j];
          slack[j] = Math.min(slack[j], reduced);
          next = slack[j] < slack[next] ? j : next;
        }
        double step = slack[next];
        for (int j = reached.nextSetBit(0); j >= 0; j = reached.nextSetBit(j + 1)) {
          rowPrices[owners[j]] += step;
          columnPrices[j] -= step;
        }
        Arrays.setAll(slack, j -> slack[j] - step);
        column = next;
      }
      for (; column != n; column = before[column]) {
        owners[column] = owners[before[column]];
      }
    }
    return owners;
  }
}

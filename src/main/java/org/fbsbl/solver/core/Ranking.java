package org.fbsbl.solver.core;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Picks the few largest of many values. */
public final class Ranking {
  private Ranking() {}

  /** The eligible indices of up to {@code count} values above −∞, largest first. */
  public static int[] largest(double[] values, int count, IntPredicate eligible) {
    int[] best = new int[count + 1];
    int found = 0;
    double lowest = count > 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    for (int index = 0; index < values.length; index++) {

      if (values[index] > lowest && eligible.test(index)) {
        int place = found;
        for (; place > 0 && values[best[place - 1]] < values[index]; place--) {
          best[place] = best[place - 1];
        }
        best[place] = index;
        found = Math.min(count, found + 1);
        lowest = found < count ? lowest : values[best[count - 1]];
      }
    }
    return Arrays.copyOf(best, found);
  }
}

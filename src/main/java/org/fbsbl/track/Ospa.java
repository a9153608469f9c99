package org.fbsbl.track;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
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

  /** Between two sets of directions, given the angle between any two. */
  public static <T> double between(
      List<T> estimated, List<T> truth, ToDoubleBiFunction<T, T> degrees) {
    double[][] savings = new double[estimated.size()][truth.size()];
    for (int i = 0; i < savings.length; i++) {
      for (int j = 0; j < truth.size(); j++) {
        savings[i][j] = CUTOFF_DEG - degrees.applyAsDouble(estimated.get(i), truth.get(j));
      }
    }
    int[] partners = Assignment.best(savings);
    double saved =
        IntStream.range(0, partners.length)
            .filter(i -> partners[i] >= 0)
            .mapToDouble(i -> savings[i][partners[i]])
            .sum();
    int larger = Math.max(estimated.size(), truth.size());
    return larger == 0 ? 0 : Math.max(0, CUTOFF_DEG - saved / larger);
  }
}

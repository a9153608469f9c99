package org.fbsbl.solver.dense;

import org.apache.commons.math3.util.MathArrays;

/**
 * Means over the blocks around each, under weights that fall by a factor with every step. A factor
 * of 1 takes all blocks alike.
 */
record Neighbourhood(double factor) {
  double[] means(double[] values) {
    double[] sums = new double[values.length];
    double[] weights = new double[values.length];
    for (int direction = -1; direction <= 1; direction += 2) {
      double sum = 0;
      double weight = 0;
      for (int i = direction > 0 ? 0 : values.length - 1;
          i >= 0 && i < values.length;
          i += direction) {
        sums[i] += factor * sum + 0.5 * values[i];
        weights[i] += factor * weight + 0.5;
        sum = factor * sum + values[i];
        weight = factor * weight + 1;
      }
    }
    return MathArrays.ebeDivide(sums, weights);
  }

  double[] harmonicMeans(double[] values) {
    return inverses(means(inverses(values)));
  }

  private static double[] inverses(double[] values) {
    double[] inverses = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      inverses[i] = 1 / values[i];
    }
    return inverses;
  }
}

package org.fbsbl.solver.dictionary;

import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The gain in log evidence that the best of all candidates exceeds, on noise, with a given chance.
 *
 * <p>With a = ρJd and b = ρJ(N′ − d) for N′ free rows, the share t of the residual that one
 * candidate explains is Beta(a, b), and its gain is (a + b) KL(a/(a + b) ‖ t). If the noise is
 * known, the energy T that it explains is Gamma(a), and its gain is T − a − a ln(T/a). On a grid
 * the candidates' chances add up; along a manifold, Rice's formula counts the crossings of the
 * level, and with more coordinates the Euler characteristic counts the peaks above it (Worsley,
 * 1994).
 *
 * @param blockShape a
 * @param restShape b, or infinity if the noise is known
 * @param candidates how many there are; infinite off the grid
 * @param sides of the manifold, as {@link Metric#sides} gives them; empty if there is none
 */
record Threshold(
    double blockShape, double restShape, double candidates, List<Double> sides, double falseAlarm) {
  private static final double HIGHEST = 60;
  private static final int MAX_EVALUATIONS = 1000;

  double gain() {
    double expected = -Math.log1p(-falseAlarm);
    // x is the logarithm of the statistic (T, or t/(1 − t)) over its value on mean noise.
    UnivariateFunction surplus = x -> exceedances(x) - expected;
    double level =
        surplus.value(0) <= 0
            ? 0
            : surplus.value(HIGHEST) > 0
                ? HIGHEST
                : new BrentSolver(1e-14, 1e-13, 0).solve(MAX_EVALUATIONS, surplus, 0, HIGHEST);
    double excess = blockShape * Math.expm1(level);
    double total = blockShape + restShape;
    return (Double.isInfinite(restShape) ? excess : total * Math.log1p(excess / total))
        - blockShape * level;
  }

  /** The expected number of candidates, or of peaks, above the level. */
  private double exceedances(double x) {
    double a = blockShape;
    double b = restShape;
    double level = a * Math.exp(x);
    double tail;
    double logCrossingRate;
    double height; // in standard deviations
    if (Double.isInfinite(b)) {
      tail = RegularizedGamma.Q.value(a, level);
      logCrossingRate = (a - 0.5) * Math.log(level) - level - LogGamma.value(a);
      height = (2 * level - 2 * a + 1) / Math.sqrt(2 * level);
    } else {
      double rest = b / (level + b);
      tail = RegularizedBeta.value(rest, b, a);
      logCrossingRate =
          (a - 0.5) * Math.log1p(-rest)
              + (b - 0.5) * Math.log(rest)
              - LogBeta.value(a, b)
              + LogGamma.value(b)
              - LogGamma.value(b + 0.5);
      height =
          ((2 * b - 1) * (1 - rest) - (2 * a - 1) * rest) / Math.sqrt(2 * b * rest * (1 - rest));
    }
    double onGrid = Double.isInfinite(candidates) ? candidates : candidates * tail;
    double alongManifold =
        sides.isEmpty()
            ? Double.POSITIVE_INFINITY
            : tail + length(height) * Math.exp(logCrossingRate) / Math.sqrt(Math.PI);
    return Math.min(onGrid, alongManifold);
  }

  /** The length of a curve with as many peaks. A box's edges, faces and volume each add theirs. */
  private double length(double height) {
    double[] sizes = {1, 0, 0, 0};
    for (double side : sides) {
      for (int order = 3; order > 0; order--) {
        sizes[order] += side * sizes[order - 1];
      }
    }
    return sizes[1]
        + sizes[2] * Math.max(0, height) / Math.sqrt(2 * Math.PI)
        + sizes[3] * Math.max(0, height * height - 1) / (2 * Math.PI);
  }
}

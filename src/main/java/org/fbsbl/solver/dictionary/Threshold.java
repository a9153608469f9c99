package org.fbsbl.solver.dictionary;

import java.io.Serializable;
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
 * level.
 *
 * @param blockShape a
 * @param restShape b, or infinity if the noise is known
 * @param candidates how many there are; infinite off the grid
 * @param length of the manifold; infinite if there is none
 */
record Threshold(
    double blockShape, double restShape, double candidates, double length, double falseAlarm)
    implements Serializable {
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
    if (Double.isInfinite(b)) {
      tail = RegularizedGamma.Q.value(a, level);
      logCrossingRate = (a - 0.5) * Math.log(level) - level - LogGamma.value(a);
    } else {
      double rest = b / (level + b);
      tail = RegularizedBeta.value(rest, b, a);
      logCrossingRate =
          (a - 0.5) * Math.log1p(-rest)
              + (b - 0.5) * Math.log(rest)
              - LogBeta.value(a, b)
              + LogGamma.value(b)
              - LogGamma.value(b + 0.5);
    }
    double onGrid = Double.isInfinite(candidates) ? candidates : candidates * tail;
    double alongManifold =
        Double.isInfinite(length)
            ? length
            : tail + length * Math.exp(logCrossingRate) / Math.sqrt(Math.PI);
    return Math.min(onGrid, alongManifold);
  }
}

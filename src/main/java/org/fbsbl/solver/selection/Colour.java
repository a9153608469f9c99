package org.fbsbl.solver.selection;

import java.util.Arrays;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.numbers.gamma.LogGamma;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.fault.Fault;

/**
 * How far the noise is from white. Its covariance is taken to be inverse Wishart about s I, with ν
 * degrees of freedom, so J snapshots in M dimensions are matrix-t (Dickey, 1967). With l the
 * eigenvalues of their scatter:
 *
 * <pre>
 * ln p = ln Γ_M(ν + J) − ln Γ_M(ν) − M J ln(ν s) − (ν + J) Σ ln(1 + l / (ν s))
 * </pre>
 *
 * As ν grows this is the Gaussian. Whatever a model lacks lowers ν, in place of becoming a source.
 *
 * @param gain in log evidence over white noise, at the best ν and s
 * @param variance of one sample, in a direction of median power
 * @param dominance the largest eigenvalue over the geometric mean of the others
 * @param rank how many eigenvalues lie far above the smallest
 */
record Colour(double gain, double variance, double dominance, int rank) {
  private static final Colour WHITE = new Colour(0, Double.NaN, 1, 0);

  /** In deviations of John's (1971) test of sphericity, which costs no eigenvalues. */
  private static final double WORTH_A_LOOK = 2;

  /** Of the frame's power: less is rounding. */
  private static final double FLOOR = 1e-10;

  private static final int NEWTON_STEPS = 20;

  /** The error spans {@code rows} dimensions. A variance of 0 is unknown. */
  static Colour of(Matrix error, int rows, int snapshots, double knownVariance) {
    int count = Math.min(rows, snapshots);
    double energy = error.energy();
    if (count < 2 || energy < FLOOR * rows * snapshots) {
      return WHITE;
    }
    Matrix scatter = error.columns() <= error.rows() ? error.gram() : error.adjoint().gram();
    double john =
        snapshots * (rows * scatter.energy() / energy / energy - 1)
            - snapshots * (rows * rows - 1.0) / (rows * snapshots + 1.0);
    if (john < WORTH_A_LOOK * Math.sqrt(2)) {
      return WHITE;
    }
    double[] values =
        Arrays.stream(Eigen.of(scatter).values())
            .sorted()
            .skip(scatter.rows() - (long) count)
            .map(value -> Math.max(value, FLOOR * Math.max(rows, snapshots)))
            .toArray();
    double samples = (double) rows * snapshots;
    double variance = knownVariance > 0 ? knownVariance : energy / samples;
    double best =
        new BrentOptimizer(1e-6, 0.1)
            .optimize(
                MaxEval.unlimited(),
                GoalType.MAXIMIZE,
                new SearchInterval(Math.log(0.5), Math.log(100.0 * (rows + snapshots))),
                new UnivariateObjectiveFunction(
                    x ->
                        logLikelihood(
                            values, rows, snapshots, rows - 1 + Math.exp(x), knownVariance)))
            .getValue();
    return new Colour(
        Math.max(0, best + samples * Math.log(variance) + energy / variance),
        values[(count - 1) / 2] / Math.max(rows, snapshots),
        values[count - 1] / StatUtils.geometricMean(values, 0, count - 1),
        (int) Arrays.stream(values).filter(value -> value > Fault.FAR * values[0]).count());
  }

  /**
   * Without what some imputed samples have added. Each lies where the others predict it, and so has
   * the density of the quiet directions, against that of a white variance.
   */
  Colour lessImputed(double samples, double whiteVariance) {
    return samples == 0 || gain == 0
        ? this
        : new Colour(
            Math.max(0, gain - samples * Math.max(0, Math.log(whiteVariance / variance))),
            variance,
            dominance,
            rank);
  }

  private static double logLikelihood(
      double[] values, int rows, int snapshots, double nu, double knownVariance) {
    double scale =
        knownVariance > 0
            ? nu * knownVariance
            : bestScale(values, (double) rows * snapshots, nu, snapshots);
    double sum = -(double) rows * snapshots * Math.log(scale);
    for (int i = 0; i < values.length; i++) {
      sum +=
          LogGamma.value(nu + snapshots - i)
              - LogGamma.value(nu + snapshots - i - Math.max(rows, snapshots))
              - (nu + snapshots) * Math.log1p(values[i] / scale);
    }
    return sum;
  }

  /** The ν s with (ν + J) Σ l / (l + ν s) = M J, by Newton's method in its logarithm. */
  private static double bestScale(double[] values, double samples, double nu, int snapshots) {
    double scale =
        Math.exp(LogProduct.of(values) / values.length)
            * ((nu + snapshots) * values.length / samples - 1);
    double step = 1;
    for (int i = 0; i < NEWTON_STEPS && Math.abs(step) > 1e-3; i++) {
      double excess = -samples / (nu + snapshots);
      double slope = Double.MIN_NORMAL;
      for (double value : values) {
        double share = value / (value + scale);
        excess += share;
        slope += share * (1 - share);
      }
      step = Math.max(-1, Math.min(1, excess / slope));
      scale *= Math.exp(step);
    }
    return scale;
  }
}

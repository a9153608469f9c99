package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Phasors;

/**
 * What a calibration knows of the sensors so far. Each row is weighted so that the noise is white.
 *
 * @param gains on top of the job's own calibration, with a weighted mean power of 1
 * @param weights each row's inverse noise deviation, up to a common factor
 * @param dead the rows that show no signal
 */
record Receivers(Matrix gains, double[] weights, List<Integer> dead) implements Serializable {
  /** No row counts as more than 6 dB quieter than the median, or the fit might follow it alone. */
  private static final double LEAST_NOISE = 0.25;

  /** A row is dead if its gain is within four standard errors of zero, or below −30 dB. */
  private static final double LEAST_SIGNIFICANCE = 16;

  private static final double LEAST_POWER = 1e-3;

  /** A gain has settled if it moves by less than 0.06°, or a fifth of its standard error. */
  private static final double SETTLED = 1e-3;

  private static final double SETTLED_ERRORS = 0.2;

  /** At first all of a row's power counts as noise, so that a loud row cannot pass for a source. */
  static Receivers ofPowers(double[] powers) {
    return of(Phasors.unitGains(powers.length), powers, List.of());
  }

  private static Receivers of(Matrix gains, double[] noise, List<Integer> dead) {
    double median = StatUtils.percentile(Arrays.stream(noise).filter(v -> v > 0).toArray(), 50);
    double[] weights =
        Arrays.stream(noise)
            .map(v -> v > 0 ? 1 / Math.sqrt(Math.max(LEAST_NOISE, v / median)) : 1)
            .toArray();
    double size = gains.withRowsScaled(weights).norm() / Math.sqrt(weights.length);
    return new Receivers(gains.scaled(1 / size), weights, dead);
  }

  /** The gains that the weighted rows have. */
  Matrix weightedGains() {
    return gains.withRowsScaled(weights);
  }

  /** After a change of the weighted gains, with the noise that the equations' residual shows. */
  Receivers after(Matrix change, GainEquations equations) {
    Matrix weighted = weightedGains().minus(change.scaled(-1));
    double[] deviations = Arrays.stream(weights).map(weight -> 1 / weight).toArray();
    Matrix next = weighted.withRowsScaled(deviations);
    double least = LEAST_POWER * StatUtils.percentile(next.rowEnergies(), 75);
    List<Integer> silent =
        IntStream.range(0, weights.length)
            .filter(
                n ->
                    next.power(n, 0) < least
                        || weighted.power(n, 0) * equations.information()[n] < LEAST_SIGNIFICANCE)
            .boxed()
            .toList();
    double[] noise = new double[weights.length];
    Arrays.setAll(
        noise, n -> equations.misfit()[n] / equations.freedom()[n] / (weights[n] * weights[n]));
    return of(next, noise, silent);
  }

  static boolean isSettled(Matrix change, GainEquations equations) {
    return IntStream.range(0, change.rows())
        .allMatch(
            n ->
                Math.sqrt(change.power(n, 0))
                    <= Math.max(SETTLED, SETTLED_ERRORS / Math.sqrt(equations.information()[n])));
  }

  /** What undoes the gains. Dead rows stay as they are. */
  Matrix correction() {
    Matrix inverse = Matrix.zeros(gains.rows(), 1, true);
    for (int n = 0; n < gains.rows(); n++) {
      double power = gains.power(n, 0);
      inverse.set(n, 0, gains.re(n, 0) / power, -gains.im(n, 0) / power);
    }
    dead.forEach(n -> inverse.set(n, 0, 1, 0));
    return inverse;
  }
}

package org.fbsbl.solver.selection;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.BadSensor;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.StackedColumns;
import org.fbsbl.solver.noise.WeightedRows;

/**
 * What is taken to hold for the columns of a frame that is searched as one stacked column.
 *
 * @param frame N × J, with its missing and glitched samples filled in
 * @param noise its shape is that down one column
 * @param weights one over each column's noise deviation; 0 for one that is left out
 * @param gains J × 1, by which the columns differ from the array's response
 */
record Antennas(Design joint, Matrix frame, Noise noise, double[] weights, Matrix gains) {
  /** No gain is divided by if it is smaller. */
  private static final double LEAST_GAIN = 1e-3;

  Problem problem() {
    Matrix inverse = Matrix.zeros(weights.length, weights.length, true);
    double[] scaled = new double[weights.length];
    for (int j = 0; j < weights.length; j++) {
      inverse.set(j, j, gains.re(j, 0) / gains.power(j, 0), -gains.im(j, 0) / gains.power(j, 0));
      scaled[j] = weights[j] * Math.sqrt(gains.power(j, 0));
    }
    return new Problem(
        joint,
        KroneckerOperator.reshaped(frame.times(inverse), joint.operator().rows()),
        noise.withShape(StackedColumns.of(noise.shape(), frame.rows(), scaled), noise.imputed()));
  }

  /** The same samples with a column for each antenna, whatever its gain. */
  Problem apart(Design delays) {
    return new Problem(delays, weighting().whiten(frame.adjoint()).adjoint(), noise);
  }

  /** From a row for each antenna to those that are kept, in units of their noise. */
  NoiseShape weighting() {
    return new WeightedRows(
        weights.length, kept(), Arrays.stream(weights).filter(weight -> weight > 0).toArray());
  }

  int[] kept() {
    return IntStream.range(0, weights.length).filter(j -> weights[j] > 0).toArray();
  }

  Antennas without(int column) {
    double[] fewer = weights.clone();
    fewer[column] = 0;
    return new Antennas(joint, frame, noise, fewer, gains);
  }

  Antennas under(NoiseShape shape) {
    return new Antennas(joint, frame, noise.withShape(shape, noise.imputed()), weights, gains);
  }

  /** The frame that some of a set's members make, without the gains. */
  Matrix fit(ActiveSet set, Predicate<Atom> counts) {
    double[] chosen =
        set.support().atoms().stream()
            .mapToDouble(atom -> counts.test(atom) ? set.support().problem().scale() : 0)
            .toArray();
    return KroneckerOperator.reshaped(
        set.support().signatures().times(set.weights(0).withRowsScaled(chosen)), frame.rows());
  }

  /** With the gains that bring a set's fit nearest to the frame. */
  Antennas fittedTo(ActiveSet set) {
    Matrix expected = noise.shape().whiten(fit(set, atom -> true));
    Matrix products = expected.adjointTimes(noise.shape().whiten(frame));
    double[] energies = expected.columnEnergies();
    Matrix found = Matrix.ofColumns(Phasors.unitGains(weights.length), 0, 1, true);
    for (int j : kept()) {
      if (Math.sqrt(products.power(j, j)) > LEAST_GAIN * energies[j]) {
        found.set(j, 0, products.re(j, j) / energies[j], products.im(j, j) / energies[j]);
      }
    }
    return new Antennas(joint, frame, noise, weights, found);
  }

  /**
   * ln p of the antennas that are blamed and left out, less their penalty. The noise is that of one
   * sample.
   */
  double logLikelihood(ActiveSet set, List<Integer> blamed, double variance) {
    double sum = 0;
    for (int column : blamed) {
      UnaryOperator<Matrix> own =
          all -> noise.shape().whiten(all.columnRange(column, 1)).scaled(1 / Math.sqrt(variance));
      BadSensor sensor = BadSensor.of(own.apply(frame), own.apply(fit(set, atom -> true)));
      sum -= sensor.cost() + sensor.samples() * Math.log(variance) + Fault.penalty(weights.length);
    }
    return sum;
  }

  /** The gains' mean square distance from 1. */
  double error() {
    return Arrays.stream(kept())
        .mapToDouble(j -> Math.pow(gains.re(j, 0) - 1, 2) + Math.pow(gains.im(j, 0), 2))
        .average()
        .orElse(0);
  }

  /** The variance of their phases. The paths' amplitudes and angles have taken up two of them. */
  double phaseVariance() {
    return Arrays.stream(kept()).mapToDouble(j -> Math.pow(gains.im(j, 0), 2)).sum() / freedom();
  }

  double freedom() {
    return Math.max(1, kept().length - 2);
  }
}

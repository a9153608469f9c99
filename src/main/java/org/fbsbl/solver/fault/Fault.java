package org.fbsbl.solver.fault;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One kind of fault: how it is found in a residual, and its terms of a hypothesis's score. */
public interface Fault {
  /** A fault is this far above the noise, 7 dB. Less than that is noise of unequal levels. */
  double FAR = 5;

  /** The chance that a sound frame is given a fault of one kind. */
  double CHANCE = 0.003;

  /** In log evidence: a gain that is not worth another fit. */
  double SLIGHT = 1;

  /** Whether a fit leaves enough to tell it. */
  default boolean showsIn(Residual residual) {
    return residual.isTelling();
  }

  /**
   * Changes to every band's nuisance that may raise the score. A sound frame must be cleared by a
   * few passes over its residual.
   */
  Stream<UnaryOperator<Nuisance>> propose(List<Residual> bands);

  /**
   * ln p of what this kind took out of one band, in the units of the input, with the Jacobian of
   * what it scaled.
   */
  double logLikelihood(Residual band);

  /** −ln of the prior of the faults of this kind, which the bands share. */
  double penalty(List<Nuisance> bands);

  /**
   * The CFAR penalty of a level of its own for one of so many candidates: noise gains g with a
   * chance of e^−(g + 2).
   */
  static double penalty(double candidates) {
    return Math.log(candidates / CHANCE) - 2;
  }

  /** −ln p of so many samples, at their own variance or at the least that is allowed. */
  static double cost(double energy, double samples, double leastVariance) {
    double variance = Math.max(leastVariance, energy / Math.max(1, samples));
    return samples * Math.log(variance) + energy / variance;
  }
}

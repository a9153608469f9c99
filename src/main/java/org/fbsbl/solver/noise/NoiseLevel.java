package org.fbsbl.solver.noise;

import java.util.OptionalDouble;

/**
 * The noise precision λ of one frame in the solver's units: known, or under a Gamma prior.
 *
 * @param rho ½ for real data, 1 for complex
 * @param shape ρNJ + ε
 * @param rate η
 */
public record NoiseLevel(double rho, double shape, double rate, OptionalDouble knownPrecision) {
  /** 110 dB below the signal. Exact fits stop here, where the Gram form is still accurate. */
  private static final double MAX_PRECISION = 1e11;

  public boolean isKnown() {
    return knownPrecision.isPresent();
  }

  /** The paper's start, 2N/‖y‖², unless λ is known. */
  public double initialPrecision() {
    return isKnown() ? precision(0) : 2;
  }

  /** λ for an expected squared error; the paper's update of q(λ). */
  public double precision(double squaredError) {
    return Math.min(
        MAX_PRECISION, knownPrecision.orElse(shape / (rho * Math.max(squaredError, 0) + rate)));
  }

  /** MacKay's form of that update. It has the same fixed point, and gets there at once. */
  public double settledPrecision(double residualEnergy, double determinedWeights) {
    double freeShare = Math.max(1e-12, 1 - rho * determinedWeights / shape);
    return precision(residualEnergy / freeShare + rate / rho * (1 / freeShare - 1));
  }

  /** The terms of the log evidence that hold λ, at the best λ for a misfit Q. */
  public double logLikelihood(double misfit) {
    double precision = precision(misfit);
    return shape * Math.log(precision) - precision * (rho * Math.max(misfit, 0) + rate);
  }
}

package org.fbsbl.solver;

/** What the solver takes the noise and the array to be. */
public enum NoiseModel {
  /**
   * Whichever of the others fits each frame best, with a search for faults. The adaptive schedule's
   * default.
   */
  AUTO,
  /** White noise and a perfect array, with no search for faults. */
  WHITE,
  /** One variance for each row. */
  UNEQUAL,
  /** An isotropic field, and the sensors' own noise. For the dictionary of a sensor array. */
  DIFFUSE,
  /** The covariance of {@link Fbsbl#withNoiseCovariance}. */
  GIVEN
}

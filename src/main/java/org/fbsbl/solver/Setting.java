package org.fbsbl.solver;

/** The settings that only some algorithms use. */
public enum Setting {
  PRIOR,
  CHI,
  NOISE_PRIOR,
  /** The tolerance and the iteration limit. */
  ITERATION
}

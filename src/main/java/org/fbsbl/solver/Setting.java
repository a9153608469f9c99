package org.fbsbl.solver;

/** The settings that only some algorithms use. */
public enum Setting {
  /** The goal, and the false-alarm rate. */
  GOAL,
  MAX_ACTIVE,
  PRIOR,
  CHI,
  PRUNING,
  COMPONENT_SNR,
  NOISE_PRIOR,
  /** The tolerance and the iteration limit. */
  ITERATION
}

package org.fbsbl.solver;

/** The settings that only some algorithms use. */
public enum Setting {
  /** The goal, the false-alarm rate, and the least number of blocks. */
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

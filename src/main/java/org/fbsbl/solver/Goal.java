package org.fbsbl.solver;

/** What the adaptive schedule aims at. */
public enum Goal {
  /** Keep only what is significant, at a stated false-alarm rate. */
  DETECT,

  /** The least error, however many blocks that takes. */
  RECONSTRUCT
}

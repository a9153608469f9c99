package org.fbsbl.model;

import java.util.List;
import java.util.Optional;

/** A way to hand over frames that fits no model, and that a few of them give away. */
public interface Mistake {
  /**
   * What is wrong, and what to do.
   *
   * @param kind as the findings of run.json name it
   * @param advice in words, or the lines of the job file that cure it
   */
  record Found(String kind, String what, String advice) {}

  Optional<Found> in(List<Frame> frames);

  /** Whether a glance at the samples tells it, so that frames of any size are worth one. */
  default boolean isPlainToSee() {
    return false;
  }
}

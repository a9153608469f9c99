package org.fbsbl.spark;

import org.fbsbl.model.SolvedFrame;

/** What became of one frame. */
sealed interface Outcome {
  record Solved(SolvedFrame frame) implements Outcome {}

  record Rejected(String reason) implements Outcome {
    static Rejected by(RuntimeException failure) {
      return new Rejected(
          failure instanceof IllegalArgumentException
              ? String.valueOf(failure.getMessage())
              : "the solver failed: " + failure);
    }
  }
}

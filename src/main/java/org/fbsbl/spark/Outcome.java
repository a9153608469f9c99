package org.fbsbl.spark;

import org.fbsbl.model.Recovery;
import org.fbsbl.score.Scores;
import org.fbsbl.solver.Estimate;

/** What became of one frame. */
sealed interface Outcome {
  record Solved(Estimate estimate, Recovery recovery, Scores scores, double microseconds)
      implements Outcome {}

  record Rejected(String reason) implements Outcome {
    static Rejected by(RuntimeException failure) {
      return new Rejected(
          failure instanceof IllegalArgumentException
              ? String.valueOf(failure.getMessage())
              : "the solver failed: " + failure);
    }
  }
}

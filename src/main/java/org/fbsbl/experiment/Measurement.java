package org.fbsbl.experiment;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.Scores;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Observation;

/** One frame solved, timed and scored. */
record Measurement(Estimate estimate, Recovery recovery, Scores scores, double milliseconds) {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /**
   * The time is this thread's processor time, so that other tasks on the machine count for little.
   */
  static Measurement of(Recipe recipe, Frame frame) {
    Dictionary dictionary = recipe.model().dictionaryFor(frame);
    Observation observation = recipe.observe(frame, dictionary);
    long start = THREADS.getCurrentThreadCpuTime();
    Estimate estimate = recipe.solver().solve(dictionary, observation);
    Recovery recovery = recipe.model().interpret(estimate);
    double milliseconds = (THREADS.getCurrentThreadCpuTime() - start) / 1e6;
    return new Measurement(
        estimate,
        recovery,
        Scores.of(recovery, frame.truth(), dictionary, estimate.snapshots()),
        milliseconds);
  }
}

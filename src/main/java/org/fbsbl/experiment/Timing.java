package org.fbsbl.experiment;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.IntSupplier;
import java.util.stream.DoubleStream;

/** The median time for one frame over some repeats, and their range, in microseconds. */
record Timing(double median, double fastest, double slowest) {
  private static final int REPEATS = 5;

  static Timing of(double[] samples) {
    double[] sorted = Arrays.stream(samples).sorted().toArray();
    return new Timing(sorted[sorted.length / 2], sorted[0], sorted[sorted.length - 1]);
  }

  /**
   * Repeats work for a while to warm it up, and then as long again to time it. A frame that alone
   * takes longer is timed once.
   *
   * @param work returns how many frames it has done
   */
  static Timing warm(Duration budget, IntSupplier work) {
    boolean slow = run(budget, work) > 1e3 * budget.toMillis();
    return of(
        DoubleStream.generate(() -> run(budget.dividedBy(REPEATS), work))
            .limit(slow ? 1 : REPEATS)
            .toArray());
  }

  private static double run(Duration budget, IntSupplier work) {
    long start = System.nanoTime();
    long frames = 0;
    do {
      frames += work.getAsInt();
    } while (System.nanoTime() - start < budget.toNanos());
    return (System.nanoTime() - start) / 1e3 / frames;
  }
}

package org.fbsbl.experiment;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;

/**
 * The median time for one frame over some repeats, and their range, in microseconds.
 *
 * @param floors the same over the time of the floor, which is taken between the repeats, so that
 *     the machine's swings hit both alike
 */
record Timing(double median, double fastest, double slowest, double floors) {
  private static final int REPEATS = 21;
  private static final CompilationMXBean JIT = ManagementFactory.getCompilationMXBean();

  /** Code is warm once the JIT works for less than this share of the time. */
  private static final double QUIET = 0.05;

  /** In budgets. */
  private static final int LONGEST_WARM_UP = 15;

  /** Each {@code work} and {@code floor} gives its microseconds for a frame. */
  static Timing of(int repeats, DoubleSupplier work, DoubleSupplier floor) {
    double[] times = new double[repeats];
    double[] ratios = new double[repeats];
    double before = floor.getAsDouble();
    for (int i = 0; i < repeats; i++) {
      times[i] = work.getAsDouble();
      double after = floor.getAsDouble();
      ratios[i] = 2 * times[i] / (before + after);
      before = after;
    }
    Arrays.sort(times);
    Arrays.sort(ratios);
    return new Timing(times[repeats / 2], times[0], times[repeats - 1], ratios[repeats / 2]);
  }

  /**
   * Warms work up, and then times it for the budget. A frame that alone takes longer is timed once.
   *
   * @param work returns how many frames it has done
   */
  static Timing warm(Duration budget, IntSupplier work, DoubleSupplier floor) {
    boolean slow = run(budget, work) > 1e3 * budget.toMillis();
    if (!slow) {
      awaitJit(() -> run(budget, work));
    }
    return of(slow ? 1 : REPEATS, () -> slice(budget, work), floor);
  }

  static void awaitJit(Runnable work) {
    for (int round = 0; round < LONGEST_WARM_UP; round++) {
      long compiled = JIT.getTotalCompilationTime();
      long start = System.nanoTime();
      work.run();
      if (1e6 * (double) (JIT.getTotalCompilationTime() - compiled)
          < QUIET * (double) (System.nanoTime() - start)) {
        return;
      }
    }
  }

  /** The time for a frame in one repeat. */
  static double slice(Duration budget, IntSupplier work) {
    return run(budget.dividedBy(REPEATS), work);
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

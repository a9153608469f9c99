package org.fbsbl.solver.manifold;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;

/**
 * Values that lie evenly, gaps allowed: value n is lowest + pitch × teeth[n].
 *
 * @param direction 1 or −1 if the teeth rise or fall one by one, and else 0
 */
record Lattice(double lowest, double pitch, int[] teeth, int length, int direction)
    implements Serializable {
  // It may have so many teeth for each value, and its pitch may divide the closest two so often.
  private static final int SPARSEST = 16;
  private static final int FINEST = 4;

  /** In pitches. */
  private static final double TOLERANCE = 1e-7;

  static Optional<Lattice> of(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double lowest = sorted[0];
    double span = sorted[sorted.length - 1] - lowest;
    double closest =
        IntStream.range(1, sorted.length)
            .mapToDouble(n -> sorted[n] - sorted[n - 1])
            .min()
            .orElse(0);
    for (int parts = 1;
        parts <= FINEST && parts * span < SPARSEST * closest * values.length;
        parts++) {
      double pitch = span / Math.rint(parts * span / closest);
      if (Arrays.stream(values)
          .allMatch(
              value -> Math.abs(Math.IEEEremainder(value - lowest, pitch)) < TOLERANCE * pitch)) {
        int[] teeth =
            Arrays.stream(values)
                .mapToInt(value -> (int) Math.round((value - lowest) / pitch))
                .toArray();

        int step = teeth[1] - teeth[0];
        boolean whole =
            Math.abs(step) == 1
                && IntStream.range(0, teeth.length).allMatch(n -> teeth[n] == teeth[0] + n * step);
        return Optional.of(
            new Lattice(
                lowest, pitch, teeth, (int) Math.round(span / pitch) + 1, whole ? step : 0));
      }
    }
    return Optional.empty();
  }

  /** Whether it gives the values to their last few bits. */
  boolean reproduces(double[] values) {
    double rounding = 8 * Math.ulp(Math.abs(lowest) + pitch * length);
    return IntStream.range(0, values.length)
        .allMatch(n -> Math.abs(lowest + pitch * teeth[n] - values[n]) <= rounding);
  }

  /** exp(j t vₙ) for its values vₙ, with two sines in all. */
  Matrix phasors(double t) {

    return direction == 0
        ? Entries.at(Gains.ramp(length, lowest * t, pitch * t), teeth, new int[] {0})
        : Gains.ramp(length, (lowest + pitch * teeth[0]) * t, direction * pitch * t);
  }
}

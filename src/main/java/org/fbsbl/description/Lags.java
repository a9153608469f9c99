package org.fbsbl.description;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;

/** Each row's lag behind the first, by generalized cross-correlation (Knapp and Carter, 1976). */
final class Lags {
  private static final int STEPS_PER_SAMPLE = 4;
  private static final int MOST_STEPS = 128 * STEPS_PER_SAMPLE;

  private Lags() {}

  /** In samples. */
  static double[] of(List<Wavefront> frame, double sampleS, int phaseSign) {
    return IntStream.range(0, frame.get(0).basis().rows())
        .mapToDouble(row -> behindFirst(frame, row, phaseSign * sampleS))
        .toArray();
  }

  private static double behindFirst(List<Wavefront> frame, int row, double sampleS) {
    double[] sums = new double[2 * MOST_STEPS + 1];
    double[] quadrature = new double[sums.length];
    for (Wavefront one : frame) {
      double step = 2 * Math.PI * one.spectrum().offsetHz() * sampleS / STEPS_PER_SAMPLE;
      Matrix cross = one.basis().rowRange(row, 1).times(one.basis().rowRange(0, 1).adjoint());
      Matrix turns = Gains.ramp(sums.length, Gains.phase(cross, 0) - step * MOST_STEPS, step);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += turns.re(i, 0);
        quadrature[i] += turns.im(i, 0);
      }
    }
    // On a carrier the phase tells the direction, and only the envelope tells the lag.
    if (frame.stream().anyMatch(one -> one.spectrum().hz() != one.spectrum().offsetHz())) {
      Arrays.setAll(sums, i -> Math.hypot(sums[i], quadrature[i]));
    }
    // Evenly spaced bands repeat their peak, and the nearest is meant.
    Arrays.setAll(sums, i -> sums[i] * (1 - 1e-4 * Math.abs(i - MOST_STEPS)));
    return (double) (ArrayUtils.indexOf(sums, StatUtils.max(sums)) - MOST_STEPS) / STEPS_PER_SAMPLE;
  }
}

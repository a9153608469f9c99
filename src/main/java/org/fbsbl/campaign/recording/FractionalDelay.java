package org.fbsbl.campaign.recording;

import java.util.Arrays;
import org.apache.commons.math3.analysis.function.Sinc;
import org.fbsbl.linalg.Matrix;

/** Shifts complex samples by less than one, with a sinc under a Hann window. */
final class FractionalDelay {
  /** The taps to either side. The error is below −40 dB over 80% of the band. */
  private static final int REACH = 12;

  /** In samples. Less leaves an error below −50 dB. */
  private static final double NEGLIGIBLE = 1e-3;

  private FractionalDelay() {}

  /** How many further samples it needs at each end. */
  static int margin(double[] late) {
    return Arrays.stream(late).anyMatch(delay -> Math.abs(delay) > NEGLIGIBLE) ? REACH : 0;
  }

  /** From samples × sensors with that margin, to the same without. */
  static Matrix undone(Matrix samples, double[] late) {
    if (margin(late) == 0) {
      return samples;
    }
    int count = samples.rows() - 2 * REACH;
    Matrix shifted = Matrix.zeros(count, late.length, true);
    Sinc sinc = new Sinc(/* normalized= */ true);
    for (int n = 0; n < late.length; n++) {
      Matrix sum = Matrix.zeros(count, 1, true);
      for (int tap = 0; tap <= 2 * REACH; tap++) {
        double offset = tap - REACH - late[n];
        double weight = sinc.value(offset) * (1 + Math.cos(Math.PI * offset / (REACH + 1))) / 2;
        if (Math.abs(weight) > NEGLIGIBLE / REACH) {
          sum.addProduct(weight, samples.block(tap, count, n, 1), Matrix.vector(1));
        }
      }
      shifted.setBlock(0, n, sum);
    }
    return shifted;
  }
}

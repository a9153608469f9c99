package org.fbsbl.campaign.recording;

import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * Finds the zero of unsigned I and Q, which SigMF leaves open. A converter's lies midway between
 * two codes, at 127.5 for an RTL-SDR, while software that offsets signed numbers puts it on 128.
 * The wrong one is a steady source on every sensor.
 */
final class MidScale {
  /** Enough for a covariance. */
  private static final int MOST_SAMPLES = 4096;

  /** Of rounding I and Q. */
  private static final double ROUNDING_VARIANCE = 2.0 / 12;

  /** The log-likelihood ratio that 128 needs. Below it the solver sees neither offset. */
  private static final double EVIDENCE = 2;

  private MidScale() {}

  /** From samples × channels that count from 128, in steps of a code. Signed ones have none. */
  static Matrix centre(Matrix samples, double code) {
    return code == 0 || samples.rows() == 0
        ? samples
        : centre(samples.scaled(1 / code)).scaled(code);
  }

  private static Matrix centre(Matrix samples) {
    int count = samples.rows();
    int channels = samples.columns();
    Matrix mean = Matrix.zeros(channels, 1, true);
    for (int n = 0; n < channels; n++) {
      double re = 0;
      double im = 0;
      for (int i = 0; i < count; i++) {
        re += samples.re(i, n);
        im += samples.im(i, n);
      }
      mean.set(n, 0, re / count, im / count);
    }
    Matrix some = samples.rowRange(0, Math.min(count, MOST_SAMPLES)).conjugate();
    InverseFactor covariance =
        InverseFactor.of(some.gram().scaled(1.0 / some.rows()), ROUNDING_VARIANCE);
    // Mahalanobis distances of the mean from each zero.
    double onCode = count * covariance.whiten(mean).energy();
    double between = count * covariance.whiten(shifted(mean)).energy();
    // About a true zero, the distance has the mean and the variance of the number of channels.
    boolean plausible = onCode < channels + 6 * Math.sqrt(channels);
    return plausible && onCode + EVIDENCE < between ? samples : shifted(samples);
  }

  private static Matrix shifted(Matrix values) {
    Matrix shifted = Matrix.zeros(values.rows(), values.columns(), true);
    for (int n = 0; n < values.columns(); n++) {
      for (int i = 0; i < values.rows(); i++) {
        shifted.set(i, n, values.re(i, n) + 0.5, values.im(i, n) + 0.5);
      }
    }
    return shifted;
  }
}

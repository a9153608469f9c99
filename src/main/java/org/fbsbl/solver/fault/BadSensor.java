package org.fbsbl.solver.fault;

import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.Finding;

/**
 * The one account of a sensor that is left out of a fit, be it a row, a microphone in all its
 * bands, or an antenna. It holds the sensor's samples y against what the others predict, f, both in
 * units of the noise.
 *
 * @param own ‖y‖²
 * @param expected ‖f‖²
 * @param sharedRe of fᴴ y
 */
public record BadSensor(
    double own, double expected, double sharedRe, double sharedIm, double samples) {
  /** A sensor has less than this share of the signal's amplitude if it is dead. */
  private static final double DEAD = 0.4;

  /** As a share of the signal's power: a phase off by 30°, or half the amplitude. */
  private static final double GROSS_ERROR = 0.25;

  /** From two columns. */
  public static BadSensor of(Matrix y, Matrix f) {
    return of(y, f, y.rows());
  }

  /** Of which the entries stand for so many samples. */
  static BadSensor of(Matrix y, Matrix f, int samples) {
    Matrix shared = f.adjointTimes(y);
    return new BadSensor(y.energy(), f.energy(), shared.re(0, 0), shared.im(0, 0), samples);
  }

  /** With another band's. */
  public BadSensor plus(BadSensor other) {
    return new BadSensor(
        own + other.own,
        expected + other.expected,
        sharedRe + other.sharedRe,
        sharedIm + other.sharedIm,
        samples + other.samples);
  }

  /** −ln p(y), as the likeliest of a dead sensor, a noisy one, and one with a gain of its own. */
  public double cost() {
    return cost(alongFit(), 1, 0, 1);
  }

  /**
   * The same if it holds so much energy along so many waveforms. Where all sensors have steering
   * errors of some share, a gain of its own must be far beyond them.
   */
  double cost(double along, int waveforms, double steeringError, double predictionVariance) {
    double silent = Math.min(own / samples, Math.max(1, (expected / samples + 1) / Fault.FAR));
    silent =
        silent < (expected / samples + 1) / Fault.FAR ? Math.max(silent, Deletions.LEAST_SHARE) : 1;
    double dead = samples * Math.log(silent) + own / silent;
    double noisy = Fault.cost(error(), samples, Fault.FAR * predictionVariance);
    double rest = Math.max(1, (own - along) / Math.max(1, samples - waveforms));
    double level =
        rest < Fault.FAR * predictionVariance ? Math.min(rest, predictionVariance) : rest;
    double signal = expected / waveforms + level;
    double gain =
        waveforms * Math.log(signal)
            + along / signal
            + (samples - waveforms) * Math.log(level)
            + (own - along) / level;
    boolean gross =
        error()
            > Fault.FAR * predictionVariance
                + Math.max(GROSS_ERROR, Fault.FAR * steeringError) * expected;
    return Math.min(Math.min(dead, noisy), gross ? gain : noisy);
  }

  /** ‖y − f‖². */
  double error() {
    return own - 2 * sharedRe + expected;
  }

  /** By the gain with which it has the fit, and by what is left beside that. */
  public Finding finding(int row) {
    double rest = (own - alongFit()) / Math.max(1, samples - 1);
    if (rest > Fault.FAR) {
      return Finding.of(Finding.Kind.NOISY_ROW, row, rest);
    }
    if (alongFit() < DEAD * DEAD * expected || own == 0) {
      return Finding.of(Finding.Kind.DEAD_ROW, row, Double.NaN);
    }
    return Math.abs(sharedIm) < -DEAD * sharedRe && alongFit() < Fault.FAR * expected
        ? Finding.of(Finding.Kind.INVERTED_ROW, row, Double.NaN)
        : Finding.of(Finding.Kind.WRONG_ROW, row, error() / samples);
  }

  double alongFit() {
    return (sharedRe * sharedRe + sharedIm * sharedIm) / (expected + Double.MIN_NORMAL);
  }
}

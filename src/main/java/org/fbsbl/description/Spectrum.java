package org.fbsbl.description;

import org.fbsbl.linalg.Matrix;

/**
 * One frame's sample covariance in one band, between all channels that it has.
 *
 * @param hz what the array's places are multiplied by to be in wavelengths
 * @param offsetHz the frequency at which a channel's delay acts
 */
public record Spectrum(int frame, double hz, double offsetHz, Matrix covariance, int snapshots) {
  public static Spectrum of(int frame, double hz, double offsetHz, Matrix y, int snapshots) {
    return new Spectrum(
        frame, hz, offsetHz, y.adjoint().gram().scaled(1.0 / y.columns()), snapshots);
  }
}

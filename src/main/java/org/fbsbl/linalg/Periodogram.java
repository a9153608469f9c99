package org.fbsbl.linalg;

import java.util.Arrays;

/** The row energies of Aᴴ Y by the FFT, for A[n, m] = aₙ exp(j2π kₙ m / M) with whole kₙ. */
public final class Periodogram {
  private final Matrix first;
  private final int[] bins;
  private final int points;
  private final Fft fft;

  /** {@code first} is the column of the aₙ, and {@code bins} holds each kₙ modulo M. */
  public Periodogram(Matrix first, int[] bins, int points) {
    this.first = first;
    this.bins = bins;
    this.points = points;
    fft = new Fft(points);
  }

  public double[] energies(Matrix y) {
    double[] energies = new double[points];
    double[] interleaved = new double[2 * points];
    for (int j = 0; j < y.columns; j++) {
      Arrays.fill(interleaved, 0);
      for (int n = 0; n < bins.length; n++) {
        double re = y.re(n, j);
        double im = y.im(n, j);
        interleaved[2 * bins[n]] += first.re[n] * re + first.im[n] * im;
        interleaved[2 * bins[n] + 1] += first.re[n] * im - first.im[n] * re;
      }
      fft.forward(interleaved);
      for (int m = 0; m < points; m++) {
        energies[m] +=
            interleaved[2 * m] * interleaved[2 * m]
                + interleaved[2 * m + 1] * interleaved[2 * m + 1];
      }
    }
    return energies;
  }
}

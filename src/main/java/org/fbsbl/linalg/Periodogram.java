package org.fbsbl.linalg;

import java.util.Arrays;

/** The row energies of Aᴴ Y by the FFT, for A[n, m] = aₙ exp(j2π kₙ m / M) with whole kₙ. */
public final class Periodogram {
  private final Matrix first;
  private final int[] bins;
  private final int span;
  private final Fft fft;

  /** {@code first} is the column of the aₙ, and {@code bins} holds each kₙ modulo M. */
  public Periodogram(Matrix first, int[] bins, int points) {
    this.first = first;
    this.bins = bins;
    span = Arrays.stream(bins).max().orElse(0) + 1;
    fft = new Fft(points);
  }

  public double[] energies(Matrix y) {
    double[] energies = new double[fft.size()];
    Signal work = new Signal(fft.size());
    for (int j = 0; j < y.columns; j++) {
      work.clear(span);
      for (int n = 0, at = j * y.stride; n < bins.length; n++, at++) {
        double re = y.re[at];
        double im = y.complex ? y.im[at] : 0;
        work.re[bins[n]] += first.re[n] * re + first.im[n] * im;
        work.im[bins[n]] += first.re[n] * im - first.im[n] * re;
      }
      fft.forward(work);
      addPowers(work.re, work.im, energies);
    }
    return energies;
  }

  private static void addPowers(double[] re, double[] im, double[] sums) {
    for (int m = 0; m < sums.length; m++) {
      sums[m] += re[m] * re[m] + im[m] * im[m];
    }
  }
}

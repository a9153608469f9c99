package org.fbsbl.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;

/** The row energies of Aᴴ Y by the FFT, for A[n, m] = aₙ exp(j2π kₙ m / M) with whole kₙ. */
public final class Periodogram {
  private final Matrix first;
  private final int[] bins;
  private final int points;
  private final DoubleFFT_1D fft;
  private final @Nullable ColumnFft columnFft;

  /** Where each row goes in a buffer of {@link #columnFft}. */
  private final int[] inputs;

  /** {@code first} is the column of the aₙ, and {@code bins} holds each kₙ modulo M. */
  public Periodogram(Matrix first, int[] bins, int points) {
    this.first = first;
    this.bins = bins;
    this.points = points;
    fft = new DoubleFFT_1D(points);
    columnFft = Kernels.VECTORIZED && Integer.bitCount(points) == 1 ? new ColumnFft(points) : null;
    inputs = columnFft == null ? bins : Arrays.stream(bins).map(columnFft::inputOffset).toArray();
  }

  public double[] energies(Matrix y) {
    return columnFft != null && y.columns > 1 ? severalAtOnce(columnFft, y) : oneByOne(y);
  }

  private double[] severalAtOnce(ColumnFft transform, Matrix y) {
    double[] sums = new double[points * ColumnFft.COLUMNS];
    double[] buffer = new double[points * ColumnFft.POINT];
    for (int group = 0; group < y.columns; group += ColumnFft.COLUMNS) {
      if (group > 0) {
        Arrays.fill(buffer, 0);
      }
      for (int j = group; j < Math.min(y.columns, group + ColumnFft.COLUMNS); j++) {
        for (int n = 0; n < bins.length; n++) {
          int at = inputs[n] + j - group;
          double re = y.re(n, j);
          double im = y.im(n, j);
          buffer[at] += first.re[n] * re + first.im[n] * im;
          buffer[at + ColumnFft.COLUMNS] += first.re[n] * im - first.im[n] * re;
        }
      }
      transform.transform(buffer);
      ColumnFft.addEnergies(buffer, sums);
    }
    double[] energies = new double[points];
    for (int lane = 0; lane < ColumnFft.COLUMNS; lane++) {
      for (int m = 0; m < points; m++) {
        energies[m] += sums[m * ColumnFft.COLUMNS + lane];
      }
    }
    return energies;
  }

  private double[] oneByOne(Matrix y) {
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
      fft.complexForward(interleaved);
      for (int m = 0; m < points; m++) {
        energies[m] +=
            interleaved[2 * m] * interleaved[2 * m]
                + interleaved[2 * m + 1] * interleaved[2 * m + 1];
      }
    }
    return energies;
  }
}

package org.fbsbl.linalg;

import static org.fbsbl.linalg.single.FloatKernels.LANES;

import java.util.Arrays;
import org.fbsbl.linalg.single.FloatKernels;

/**
 * The energies in Aᴴ Y by the FFT, for A[n, m] = aₙ exp(j2π kₙ m / M) with whole kₙ. Several
 * columns go through it at once, in floats.
 */
public final class Periodogram {
  /** Fewer columns would leave most lanes idle. */
  private static final int FEWEST_COLUMNS = 3;

  private final Matrix first;
  private final double unit;
  private final int[] bins;
  private final int span;
  private final Fft fft;
  private final int[] reversed;
  private final float[] cos;
  private final float[] sin;

  /** {@code first} is the column of the aₙ, and {@code bins} holds each kₙ modulo M. */
  public Periodogram(Matrix first, int[] bins, int points) {
    unit = first.norm();
    this.first = first.scaled(1 / unit);
    this.bins = bins;
    span = Arrays.stream(bins).max().orElse(0) + 1;
    fft = new Fft(points);
    reversed = new int[points];
    cos = new float[points];
    sin = new float[points];
    for (int k = 0; k < points; k++) {
      reversed[k] = LANES * (Integer.reverse(k) >>> 1 >>> Integer.numberOfLeadingZeros(points));
      cos[k] = (float) Math.cos(2 * Math.PI * k / points);
      sin[k] = (float) -Math.sin(2 * Math.PI * k / points);
    }
  }

  /** Summed over the columns. */
  public double[] energies(Matrix y) {
    if (!suitsLanes(y)) {
      return inTurn(y, 0);
    }
    double norm = y.norm() + Double.MIN_NORMAL;
    Lanes lanes = new Lanes();
    for (int j = 0; j < y.columns; j += LANES) {
      lanes.add(y, j, 1 / norm);
    }
    double whole = unit * norm * unit * norm;
    float[] p = lanes.powers;
    double[] energies = new double[reversed.length];
    for (int m = 0; m < energies.length; m++) {
      int at = reversed[m];
      energies[m] =
          whole
              * ((p[at] + p[at + 1] + (p[at + 2] + p[at + 3]))
                  + (p[at + 4] + p[at + 5] + (p[at + 6] + p[at + 7])));
    }
    return energies;
  }

  /** Column after column. */
  public double[] energiesOfEach(Matrix y) {
    if (!suitsLanes(y)) {
      return inTurn(y, fft.size());
    }
    double norm = y.norm() + Double.MIN_NORMAL;
    double whole = unit * norm * unit * norm;
    Lanes lanes = new Lanes();
    double[] energies = new double[reversed.length * y.columns];
    for (int j = 0; j < y.columns; j++) {
      if (j % LANES == 0) {
        Arrays.fill(lanes.powers, 0);
        lanes.add(y, j, 1 / norm);
      }
      for (int m = 0, to = j * reversed.length; m < reversed.length; m++) {
        energies[to + m] = whole * lanes.powers[reversed[m] + j % LANES];
      }
    }
    return energies;
  }

  private boolean suitsLanes(Matrix y) {
    return y.columns >= FEWEST_COLUMNS && Integer.bitCount(fft.size()) == 1;
  }

  /** Each column's energies are added so far beyond the last one's. */
  private double[] inTurn(Matrix y, int advance) {
    double[] energies = new double[fft.size() + advance * Math.max(0, y.columns - 1)];
    Signal work = new Signal(fft.size());
    for (int j = 0; j < y.columns; j++) {
      work.clear(span);
      for (int n = 0, at = j * y.stride; n < bins.length; n++, at++) {
        double re = unit * y.re[at];
        double im = y.complex ? unit * y.im[at] : 0;
        work.re[bins[n]] += first.re[n] * re + first.im[n] * im;
        work.im[bins[n]] += first.re[n] * im - first.im[n] * re;
      }
      fft.forward(work);
      for (int m = 0; m < fft.size(); m++) {
        energies[j * advance + m] += work.re[m] * work.re[m] + work.im[m] * work.im[m];
      }
    }
    return energies;
  }

  /** A workspace, with one column in each lane. */
  private final class Lanes {
    private final float[] re = new float[LANES * reversed.length];
    private final float[] im = new float[re.length];
    private final float[] powers = new float[re.length];

    void add(Matrix y, int column, double factor) {
      if (column > 0) {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
      }
      for (int lane = 0; lane < Math.min(LANES, y.columns - column); lane++) {
        for (int n = 0, at = (column + lane) * y.stride; n < bins.length; n++, at++) {
          double x = factor * y.re[at];
          double z = y.complex ? factor * y.im[at] : 0;
          re[LANES * bins[n] + lane] += (float) (first.re[n] * x + first.im[n] * z);
          im[LANES * bins[n] + lane] += (float) (first.re[n] * z - first.im[n] * x);
        }
      }
      FloatKernels.BEST.transform(re, im, cos, sin);
      FloatKernels.BEST.addPowers(re, im, powers);
    }
  }
}

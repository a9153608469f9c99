package org.fbsbl.linalg;

import java.util.Arrays;

/** One gain for each row of a frame, as a column. */
public final class Gains {
  private Gains() {}

  /** In radians. */
  public static double phase(Matrix gains, int row) {
    return Math.atan2(gains.im(row, 0), gains.re(row, 0));
  }

  /** diag(gains) · samples. */
  public static Matrix applied(Matrix gains, Matrix samples) {
    if (gains.rows != samples.rows) {
      throw new IllegalArgumentException("no product of " + gains + " gains and " + samples);
    }
    if (!gains.complex) {
      return samples.withRowsScaled(gains.re);
    }
    Matrix product = Matrix.ofColumns(samples, 0, samples.columns, true);
    for (int j = 0; j < samples.columns; j++) {
      Kernels.BEST.multiply(gains.re, gains.im, product.re, product.im, j * product.stride);
    }
    return product;
  }

  /** j times a real matrix. */
  public static Matrix imaginary(Matrix real) {
    Matrix turned = Matrix.zeros(real.rows, real.columns, true);
    System.arraycopy(real.re, 0, turned.im, 0, real.re.length);
    return turned;
  }

  /** exp(j φₙ). */
  public static Matrix phasors(double[] phases) {
    Matrix column = Matrix.zeros(phases.length, 1, true);
    System.arraycopy(phases, 0, column.re, 0, phases.length);
    Kernels.BEST.phasors(column.re, column.im);
    Arrays.fill(column.re, phases.length, column.stride, 0);
    return column;
  }

  /**
   * exp(j (first + n step)). Each half is the one before it, turned; that errs by an ulp for each
   * entry.
   */
  public static Matrix ramp(int rows, double first, double step) {
    Matrix ramp = Matrix.zeros(rows, 1, true);
    double[] re = ramp.re;
    double[] im = ramp.im;
    re[0] = Math.cos(first);
    im[0] = Math.sin(first);
    double cos = Math.cos(step);
    double sin = Math.sin(step);
    for (int done = 1; done < rows; done *= 2) {
      int count = Math.min(done, rows - done);
      if (done < Kernels.LANES) {
        for (int n = 0; n < count; n++) {
          re[done + n] = cos * re[n] - sin * im[n];
          im[done + n] = sin * re[n] + cos * im[n];
        }
      } else {
        System.arraycopy(re, 0, re, done, count);
        System.arraycopy(im, 0, im, done, count);
        Kernels.BEST.rotate(Kernels.padded(count), cos, sin, re, done, im, done);
      }
      double doubled = 2 * cos * sin;
      cos = cos * cos - sin * sin;
      sin = doubled;
    }
    return ramp;
  }
}

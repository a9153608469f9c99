package org.fbsbl.linalg;

/** One gain for each row of a frame, as a column. */
public final class Gains {
  private Gains() {}

  /** In radians. */
  public static double phase(Matrix gains, int row) {
    return Math.atan2(gains.im(row, 0), gains.re(row, 0));
  }

  /** diag(gains) · samples. */
  public static Matrix applied(Matrix gains, Matrix samples) {
    Matrix product =
        Matrix.zeros(samples.rows(), samples.columns(), gains.isComplex() || samples.isComplex());
    for (int j = 0; j < samples.columns; j++) {
      for (int i = 0, at = j * samples.stride; i < samples.rows; i++, at++) {
        double gainIm = gains.complex ? gains.im[i] : 0;
        double sampleIm = samples.complex ? samples.im[at] : 0;
        product.re[at] = gains.re[i] * samples.re[at] - gainIm * sampleIm;
        if (product.complex) {
          product.im[at] = gains.re[i] * sampleIm + gainIm * samples.re[at];
        }
      }
    }
    return product;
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

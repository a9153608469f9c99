package org.fbsbl.linalg;

import java.util.Arrays;

/** Complex values that an {@link Fft} transforms in place. A workspace: not for sharing. */
final class Signal {
  double[] re;
  double[] im;

  // What a pass of the transform writes to, before the two change places.
  double[] nextRe;
  double[] nextIm;

  /** All values from here on are zero, whatever the arrays hold. */
  int length;

  Signal(int size) {
    re = new double[size];
    im = new double[size];
    nextRe = new double[size];
    nextIm = new double[size];
  }

  /** Takes one column. */
  Signal load(Matrix a, int column) {
    length = a.rows;
    System.arraycopy(a.re, column * a.stride, re, 0, length);
    if (a.complex) {
      System.arraycopy(a.im, column * a.stride, im, 0, length);
    } else {
      Arrays.fill(im, 0, length, 0);
    }
    return this;
  }

  /** Gives as many of its first values as the column has rows. */
  void store(Matrix a, int column) {
    System.arraycopy(re, 0, a.re, column * a.stride, a.rows);
    System.arraycopy(im, 0, a.im, column * a.stride, a.rows);
  }

  /** Entry by entry, with a complex column. A sign of −1 conjugates that. */
  Signal multiply(Matrix factors, double sign) {
    double[] x = re;
    double[] y = im;
    double[] u = factors.re;
    double[] v = factors.im;
    length = Math.min(length, factors.rows);
    for (int i = 0, end = length; i < end; i++) {
      double real = x[i] * u[i] - y[i] * (sign * v[i]);
      y[i] = y[i] * u[i] + x[i] * (sign * v[i]);
      x[i] = real;
    }
    return this;
  }

  Signal cutTo(int values) {
    length = Math.min(length, values);
    return this;
  }

  /** Zeros, to be added to. */
  void clear(int values) {
    length = values;
    Arrays.fill(re, 0, values, 0);
    Arrays.fill(im, 0, values, 0);
  }

  void advance() {
    double[] oldRe = re;
    double[] oldIm = im;
    re = nextRe;
    im = nextIm;
    nextRe = oldRe;
    nextIm = oldIm;
    length = re.length;
  }

  /** z becomes j z̄, which turns a forward transform into the inverse. */
  Signal swapParts() {
    double[] oldRe = re;
    re = im;
    im = oldRe;
    return this;
  }
}

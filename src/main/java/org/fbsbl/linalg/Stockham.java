package org.fbsbl.linalg;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.fbsbl.linalg.Simd.SPECIES;
import static org.fbsbl.linalg.Simd.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * The FFT of a power of two on the vector API. The first pass of radix 4 spreads each value over
 * four lanes. Stockham's later passes then treat the lanes alike, and leave the result in order.
 */
final class Stockham {
  static final int SMALLEST = 4;

  // (−j)^(r p) at 4r + p.
  private static final double[] QUARTER_COS = {1, 1, 1, 1, 1, 0, -1, 0, 1, -1, 1, -1, 1, 0, -1, 0};
  private static final double[] QUARTER_SIN = {0, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0, 0, 1, 0, -1};

  private final int size;

  // exp(−j2π k p / size) at 4k + p.
  private final double[] cos;
  private final double[] sin;

  Stockham(int size) {
    this.size = size;
    cos = new double[size];
    sin = new double[size];
    for (int i = 0; i < size; i++) {
      double angle = -2 * Math.PI * (i >> 2) * (i & 3) / size;
      cos[i] = Math.cos(angle);
      sin[i] = Math.sin(angle);
    }
  }

  void forward(Signal signal) {
    spread(signal);
    signal.advance();
    int stride = 4;
    for (; 4 * stride <= size; stride *= 4) {
      radix4(signal, stride);
      signal.advance();
    }
    if (stride < size) {
      radix2(signal.re);
      radix2(signal.im);
    }
  }

  /** The zeros at a signal's end cost nothing here. */
  private void spread(Signal signal) {
    for (int i = 0; i < size; i += WIDTH) {
      DoubleVector re = DoubleVector.zero(SPECIES);
      DoubleVector im = re;
      for (int n = i >> 2, turn = i & 3; n < signal.length; n += size >> 2, turn += 4) {
        DoubleVector c = fromArray(SPECIES, QUARTER_COS, turn);
        DoubleVector s = fromArray(SPECIES, QUARTER_SIN, turn);
        DoubleVector x = broadcast(SPECIES, signal.re[n]);
        DoubleVector y = broadcast(SPECIES, signal.im[n]);
        re = x.fma(c, re).sub(y.mul(s));
        im = x.fma(s, y.fma(c, im));
      }
      DoubleVector c = fromArray(SPECIES, cos, i);
      DoubleVector s = fromArray(SPECIES, sin, i);
      re.mul(c).sub(im.mul(s)).intoArray(signal.nextRe, i);
      re.fma(s, im.mul(c)).intoArray(signal.nextIm, i);
    }
  }

  private void radix4(Signal signal, int stride) {
    double[] re = signal.re;
    double[] im = signal.im;
    double[] toRe = signal.nextRe;
    double[] toIm = signal.nextIm;
    int quarter = size >> 2;
    for (int i = 0; i < quarter; i += WIDTH) {
      int k = i & -stride;
      int to = i + 3 * k;
      DoubleVector a = fromArray(SPECIES, re, i);
      DoubleVector b = fromArray(SPECIES, re, i + 2 * quarter);
      DoubleVector evenRe = a.add(b);
      DoubleVector nearRe = a.sub(b);
      a = fromArray(SPECIES, im, i);
      b = fromArray(SPECIES, im, i + 2 * quarter);
      DoubleVector evenIm = a.add(b);
      DoubleVector nearIm = a.sub(b);
      a = fromArray(SPECIES, re, i + quarter);
      b = fromArray(SPECIES, re, i + 3 * quarter);
      DoubleVector oddRe = a.add(b);
      DoubleVector farRe = a.sub(b);
      a = fromArray(SPECIES, im, i + quarter);
      b = fromArray(SPECIES, im, i + 3 * quarter);
      DoubleVector oddIm = a.add(b);
      DoubleVector farIm = a.sub(b);
      evenRe.add(oddRe).intoArray(toRe, to);
      evenIm.add(oddIm).intoArray(toIm, to);
      a = nearRe.add(farIm);
      b = nearIm.sub(farRe);
      DoubleVector c = broadcast(SPECIES, cos[4 * k + 1]);
      DoubleVector s = broadcast(SPECIES, sin[4 * k + 1]);
      to += stride;
      a.mul(c).sub(b.mul(s)).intoArray(toRe, to);
      a.fma(s, b.mul(c)).intoArray(toIm, to);
      a = evenRe.sub(oddRe);
      b = evenIm.sub(oddIm);
      c = broadcast(SPECIES, cos[4 * k + 2]);
      s = broadcast(SPECIES, sin[4 * k + 2]);
      to += stride;
      a.mul(c).sub(b.mul(s)).intoArray(toRe, to);
      a.fma(s, b.mul(c)).intoArray(toIm, to);
      a = nearRe.sub(farIm);
      b = nearIm.add(farRe);
      c = broadcast(SPECIES, cos[4 * k + 3]);
      s = broadcast(SPECIES, sin[4 * k + 3]);
      to += stride;
      a.mul(c).sub(b.mul(s)).intoArray(toRe, to);
      a.fma(s, b.mul(c)).intoArray(toIm, to);
    }
  }

  private void radix2(double[] part) {
    int half = size >> 1;
    for (int i = 0; i < half; i += WIDTH) {
      DoubleVector a = fromArray(SPECIES, part, i);
      DoubleVector b = fromArray(SPECIES, part, i + half);
      a.add(b).intoArray(part, i);
      a.sub(b).intoArray(part, i + half);
    }
  }
}

package org.fbsbl.linalg;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static org.fbsbl.linalg.Simd.SPECIES;
import static org.fbsbl.linalg.Simd.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * Aᴴ B for two complex operands on the vector API: one pass, where real kernels would take four.
 */
final class ComplexTiles {
  private ComplexTiles() {}

  /** C += α Aᴴ B, over k rows. */
  static void addAdjointProduct(int k, double alpha, Window a, Window b, Window c) {
    for (int i = 0; i < a.columns(); i++) {
      int j = 0;
      for (; j + 1 < b.columns(); j += 2) {
        dot2(k, alpha, a.matrix(), a.start(i), b.matrix(), b.start(j), c.matrix(), c.start(j) + i);
      }
      if (j < b.columns()) {
        dot1(k, alpha, a.matrix(), a.start(i), b.matrix(), b.start(j), c.matrix(), c.start(j) + i);
      }
    }
  }

  /** Adds α aᴴ b to one entry, for the columns that start at {@code left} and {@code right}. */
  private static void dot1(
      int k, double alpha, Matrix a, int left, Matrix b, int right, Matrix c, int to) {
    DoubleVector reRe = DoubleVector.zero(SPECIES);
    DoubleVector imIm = reRe;
    DoubleVector reIm = reRe;
    DoubleVector imRe = reRe;
    for (int l = 0; l < k; l += WIDTH) {
      DoubleVector x = fromArray(SPECIES, a.re, left + l);
      DoubleVector y = fromArray(SPECIES, a.im, left + l);
      DoubleVector u = fromArray(SPECIES, b.re, right + l);
      DoubleVector v = fromArray(SPECIES, b.im, right + l);
      reRe = x.fma(u, reRe);
      imIm = y.fma(v, imIm);
      reIm = x.fma(v, reIm);
      imRe = y.fma(u, imRe);
    }
    c.re[to] += alpha * reRe.add(imIm).reduceLanes(ADD);
    c.im[to] += alpha * reIm.sub(imRe).reduceLanes(ADD);
  }

  /** The same for two neighbouring columns of B. */
  private static void dot2(
      int k, double alpha, Matrix a, int left, Matrix b, int right, Matrix c, int to) {
    DoubleVector reRe0 = DoubleVector.zero(SPECIES);
    DoubleVector imIm0 = reRe0;
    DoubleVector reIm0 = reRe0;
    DoubleVector imRe0 = reRe0;
    DoubleVector reRe1 = reRe0;
    DoubleVector imIm1 = reRe0;
    DoubleVector reIm1 = reRe0;
    DoubleVector imRe1 = reRe0;

    int next = right + b.stride;
    for (int l = 0; l < k; l += WIDTH) {
      DoubleVector x = fromArray(SPECIES, a.re, left + l);
      DoubleVector y = fromArray(SPECIES, a.im, left + l);
      DoubleVector u0 = fromArray(SPECIES, b.re, right + l);
      DoubleVector v0 = fromArray(SPECIES, b.im, right + l);
      DoubleVector u1 = fromArray(SPECIES, b.re, next + l);
      DoubleVector v1 = fromArray(SPECIES, b.im, next + l);
      reRe0 = x.fma(u0, reRe0);
      imIm0 = y.fma(v0, imIm0);
      reIm0 = x.fma(v0, reIm0);
      imRe0 = y.fma(u0, imRe0);
      reRe1 = x.fma(u1, reRe1);
      imIm1 = y.fma(v1, imIm1);
      reIm1 = x.fma(v1, reIm1);
      imRe1 = y.fma(u1, imRe1);
    }

    c.re[to] += alpha * reRe0.add(imIm0).reduceLanes(ADD);
    c.im[to] += alpha * reIm0.sub(imRe0).reduceLanes(ADD);
    c.re[to + c.stride] += alpha * reRe1.add(imIm1).reduceLanes(ADD);
    c.im[to + c.stride] += alpha * reIm1.sub(imRe1).reduceLanes(ADD);
  }
}

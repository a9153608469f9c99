package org.fbsbl.linalg;

import static jdk.incubator.vector.VectorOperators.ADD;
import static org.fbsbl.linalg.VectorKernels.SPECIES;
import static org.fbsbl.linalg.VectorKernels.WIDTH;
import static org.fbsbl.linalg.VectorKernels.load;

import jdk.incubator.vector.DoubleVector;

/** The vector kernels for two complex operands: one pass, where real kernels would take four. */
final class ComplexTiles {
  private ComplexTiles() {}

  /** C[:, j] += α A[:, l] B[l, j], over m rows. */
  static void add1(int m, double alpha, Matrix a, int l, Matrix b, int j, Matrix c) {
    DoubleVector re = DoubleVector.broadcast(SPECIES, alpha * b.re[l + j * b.stride]);
    DoubleVector im = DoubleVector.broadcast(SPECIES, alpha * b.im[l + j * b.stride]);
    DoubleVector minusIm = im.neg();
    int from = l * a.stride;
    int to = j * c.stride;
    for (int i = 0; i < m; i += WIDTH) {
      DoubleVector x = load(a.re, from + i);
      DoubleVector y = load(a.im, from + i);
      y.fma(minusIm, x.fma(re, load(c.re, to + i))).intoArray(c.re, to + i);
      y.fma(re, x.fma(im, load(c.im, to + i))).intoArray(c.im, to + i);
    }
  }

  /** The same for columns l and l + 1 of A. */
  static void add2(int m, double alpha, Matrix a, int l, Matrix b, int j, Matrix c) {
    int at = l + j * b.stride;
    DoubleVector re0 = DoubleVector.broadcast(SPECIES, alpha * b.re[at]);
    DoubleVector im0 = DoubleVector.broadcast(SPECIES, alpha * b.im[at]);
    DoubleVector re1 = DoubleVector.broadcast(SPECIES, alpha * b.re[at + 1]);
    DoubleVector im1 = DoubleVector.broadcast(SPECIES, alpha * b.im[at + 1]);
    int from = l * a.stride;
    int next = from + a.stride;
    int to = j * c.stride;
    for (int i = 0; i < m; i += WIDTH) {
      DoubleVector x0 = load(a.re, from + i);
      DoubleVector y0 = load(a.im, from + i);
      DoubleVector x1 = load(a.re, next + i);
      DoubleVector y1 = load(a.im, next + i);
      x1.fma(re1, x0.fma(re0, load(c.re, to + i)))
          .sub(y1.fma(im1, y0.mul(im0)))
          .intoArray(c.re, to + i);
      y1.fma(re1, x1.fma(im1, y0.fma(re0, x0.fma(im0, load(c.im, to + i)))))
          .intoArray(c.im, to + i);
    }
  }

  /** C[i, j] += α A[:, i]ᴴ B[:, j], over k rows. */
  static void dot1(int k, double alpha, Matrix a, int i, Matrix b, int j, Matrix c) {
    DoubleVector reRe = DoubleVector.zero(SPECIES);
    DoubleVector imIm = reRe;
    DoubleVector reIm = reRe;
    DoubleVector imRe = reRe;
    int left = i * a.stride;
    int right = j * b.stride;
    for (int l = 0; l < k; l += WIDTH) {
      DoubleVector x = load(a.re, left + l);
      DoubleVector y = load(a.im, left + l);
      DoubleVector u = load(b.re, right + l);
      DoubleVector v = load(b.im, right + l);
      reRe = x.fma(u, reRe);
      imIm = y.fma(v, imIm);
      reIm = x.fma(v, reIm);
      imRe = y.fma(u, imRe);
    }
    c.re[i + j * c.stride] += alpha * reRe.add(imIm).reduceLanes(ADD);
    c.im[i + j * c.stride] += alpha * reIm.sub(imRe).reduceLanes(ADD);
  }

  /** The same for columns j and j + 1 of B. */
  static void dot2(int k, double alpha, Matrix a, int i, Matrix b, int j, Matrix c) {
    DoubleVector reRe0 = DoubleVector.zero(SPECIES);
    DoubleVector imIm0 = reRe0;
    DoubleVector reIm0 = reRe0;
    DoubleVector imRe0 = reRe0;
    DoubleVector reRe1 = reRe0;
    DoubleVector imIm1 = reRe0;
    DoubleVector reIm1 = reRe0;
    DoubleVector imRe1 = reRe0;
    int left = i * a.stride;
    int right = j * b.stride;
    int next = right + b.stride;
    for (int l = 0; l < k; l += WIDTH) {
      DoubleVector x = load(a.re, left + l);
      DoubleVector y = load(a.im, left + l);
      DoubleVector u0 = load(b.re, right + l);
      DoubleVector v0 = load(b.im, right + l);
      DoubleVector u1 = load(b.re, next + l);
      DoubleVector v1 = load(b.im, next + l);
      reRe0 = x.fma(u0, reRe0);
      imIm0 = y.fma(v0, imIm0);
      reIm0 = x.fma(v0, reIm0);
      imRe0 = y.fma(u0, imRe0);
      reRe1 = x.fma(u1, reRe1);
      imIm1 = y.fma(v1, imIm1);
      reIm1 = x.fma(v1, reIm1);
      imRe1 = y.fma(u1, imRe1);
    }
    int to = i + j * c.stride;
    c.re[to] += alpha * reRe0.add(imIm0).reduceLanes(ADD);
    c.im[to] += alpha * reIm0.sub(imRe0).reduceLanes(ADD);
    c.re[to + c.stride] += alpha * reRe1.add(imIm1).reduceLanes(ADD);
    c.im[to + c.stride] += alpha * reIm1.sub(imRe1).reduceLanes(ADD);
  }
}

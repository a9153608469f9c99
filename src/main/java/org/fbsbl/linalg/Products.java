package org.fbsbl.linalg;

import org.fbsbl.linalg.Kernels.Panel;

/**
 * Real and complex products from real kernels. Each takes a band of A: {@code count} columns from
 * {@code first} on, which are zero below row {@code height}. That lets a triangle skip its zeros.
 */
final class Products {
  private static final Kernels KERNELS = Kernels.BEST;

  private Products() {}

  /** C += α A[:, band] B[band, :]. */
  static void add(double alpha, Matrix a, int height, int first, int count, Matrix b, Matrix c) {
    int m = Kernels.padded(height);
    if (a.complex && b.complex && Kernels.VECTORIZED) {
      for (int j = 0; j < b.columns; j++) {
        for (int l = first; l + 1 < first + count; l += 2) {
          ComplexTiles.add2(m, alpha, a, l, b, j, c);
        }
        if (count % 2 == 1) {
          ComplexTiles.add1(m, alpha, a, first + count - 1, b, j, c);
        }
      }
      return;
    }
    Panel aRe = new Panel(a.re, first * a.stride, a.stride);
    Panel aIm = new Panel(a.im, first * a.stride, a.stride);
    Panel bRe = new Panel(b.re, first, b.stride);
    Panel bIm = new Panel(b.im, first, b.stride);
    Panel cRe = new Panel(c.re, 0, c.stride);
    Panel cIm = new Panel(c.im, 0, c.stride);
    KERNELS.addProduct(m, b.columns, count, alpha, aRe, bRe, cRe);
    if (b.complex) {
      KERNELS.addProduct(m, b.columns, count, alpha, aRe, bIm, cIm);
    }
    if (a.complex) {
      KERNELS.addProduct(m, b.columns, count, alpha, aIm, bRe, cIm);
    }
    if (a.complex && b.complex) {
      KERNELS.addProduct(m, b.columns, count, -alpha, aIm, bIm, cRe);
    }
  }

  /** C[band, :] += α A[:, band]ᴴ B. */
  static void addAdjoint(
      double alpha, Matrix a, int height, int first, int count, Matrix b, Matrix c) {
    int k = Kernels.padded(height);
    if (a.complex && b.complex && Kernels.VECTORIZED) {
      for (int i = first; i < first + count; i++) {
        for (int j = 0; j + 1 < b.columns; j += 2) {
          ComplexTiles.dot2(k, alpha, a, i, b, j, c);
        }
        if (b.columns % 2 == 1) {
          ComplexTiles.dot1(k, alpha, a, i, b, b.columns - 1, c);
        }
      }
      return;
    }
    Panel aRe = new Panel(a.re, first * a.stride, a.stride);
    Panel aIm = new Panel(a.im, first * a.stride, a.stride);
    Panel bRe = new Panel(b.re, 0, b.stride);
    Panel bIm = new Panel(b.im, 0, b.stride);
    Panel cRe = new Panel(c.re, first, c.stride);
    Panel cIm = new Panel(c.im, first, c.stride);
    KERNELS.addTransposedProduct(count, b.columns, k, alpha, aRe, bRe, cRe);
    if (b.complex) {
      KERNELS.addTransposedProduct(count, b.columns, k, alpha, aRe, bIm, cIm);
    }
    if (a.complex) {
      KERNELS.addTransposedProduct(count, b.columns, k, -alpha, aIm, bRe, cIm);
    }
    if (a.complex && b.complex) {
      KERNELS.addTransposedProduct(count, b.columns, k, alpha, aIm, bIm, cRe);
    }
  }

  /** The sum of |entry|² over a band. */
  static double energy(Matrix a, int first, int count) {
    double sum = KERNELS.sumOfSquares(a.re, first * a.stride, count * a.stride);
    return a.complex ? sum + KERNELS.sumOfSquares(a.im, first * a.stride, count * a.stride) : sum;
  }
}

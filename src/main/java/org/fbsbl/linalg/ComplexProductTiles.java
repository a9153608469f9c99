package org.fbsbl.linalg;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.fbsbl.linalg.Simd.SPECIES;
import static org.fbsbl.linalg.Simd.WIDTH;

import jdk.incubator.vector.DoubleVector;

/** A B and A Bᴴ for two complex operands on the vector API, in one pass. */
final class ComplexProductTiles {
  private final double alpha;
  private final Window a;
  private final Window b;
  private final Window sum;

  // In B's arrays: from one term of a sum to the next, and from one column of C to the next.
  private final int step;
  private final int stride;

  /** Of B's imaginary part. */
  private final double sign;

  private ComplexProductTiles(double alpha, Window a, Window b, boolean adjoint, Window sum) {
    this.alpha = alpha;
    this.a = a;
    this.b = b;
    this.sum = sum;
    step = adjoint ? b.matrix().stride : 1;
    stride = adjoint ? 1 : b.matrix().stride;
    sign = adjoint ? -1 : 1;
  }

  /** C += α A B, or α A Bᴴ. */
  static void add(double alpha, Window a, Window b, boolean adjoint, Window c) {
    ComplexProductTiles tiles = new ComplexProductTiles(alpha, a, b, adjoint, c);
    int rows = Kernels.padded(a.rows());
    int j = 0;
    for (; j + 2 < c.columns(); j += 4) {
      for (int i = 0; i < rows; i += WIDTH) {
        tiles.addTile(i, j, Math.min(3, c.columns() - 1 - j));
      }
    }
    for (; j < c.columns(); j++) {
      for (int l = 0; l < a.columns(); l++) {
        tiles.addColumn(rows, l, j);
      }
    }
  }

  /** One vector by four columns from (i, j). If last is 2, the fourth is dropped. */
  private void addTile(int i, int j, int last) {
    DoubleVector re0 = DoubleVector.zero(SPECIES);
    DoubleVector re1 = re0;
    DoubleVector re2 = re0;
    DoubleVector re3 = re0;
    DoubleVector im0 = re0;
    DoubleVector im1 = re0;
    DoubleVector im2 = re0;
    DoubleVector im3 = re0;

    double[] aRe = a.matrix().re;
    double[] aIm = a.matrix().im;
    double[] bRe = b.matrix().re;
    double[] bIm = b.matrix().im;
    int lda = a.matrix().stride;
    int fourth = last * stride;
    int at = b.start(0) + j * stride;
    for (int from = a.start(0) + i, end = from + a.columns() * lda;
        from < end;
        from += lda, at += step) {
      DoubleVector x = fromArray(SPECIES, aRe, from);
      DoubleVector y = fromArray(SPECIES, aIm, from);
      DoubleVector signedX = x.mul(sign);
      DoubleVector minusY = y.mul(-sign);
      DoubleVector u = broadcast(SPECIES, bRe[at]);
      DoubleVector v = broadcast(SPECIES, bIm[at]);
      re0 = x.fma(u, minusY.fma(v, re0));
      im0 = y.fma(u, signedX.fma(v, im0));
      u = broadcast(SPECIES, bRe[at + stride]);
      v = broadcast(SPECIES, bIm[at + stride]);
      re1 = x.fma(u, minusY.fma(v, re1));
      im1 = y.fma(u, signedX.fma(v, im1));
      u = broadcast(SPECIES, bRe[at + 2 * stride]);
      v = broadcast(SPECIES, bIm[at + 2 * stride]);
      re2 = x.fma(u, minusY.fma(v, re2));
      im2 = y.fma(u, signedX.fma(v, im2));
      u = broadcast(SPECIES, bRe[at + fourth]);
      v = broadcast(SPECIES, bIm[at + fourth]);
      re3 = x.fma(u, minusY.fma(v, re3));
      im3 = y.fma(u, signedX.fma(v, im3));
    }
    Matrix c = sum.matrix();
    DoubleVector factor = broadcast(SPECIES, alpha);
    int to = sum.start(j) + i;
    re0.fma(factor, fromArray(SPECIES, c.re, to)).intoArray(c.re, to);
    im0.fma(factor, fromArray(SPECIES, c.im, to)).intoArray(c.im, to);
    to += c.stride;
    re1.fma(factor, fromArray(SPECIES, c.re, to)).intoArray(c.re, to);
    im1.fma(factor, fromArray(SPECIES, c.im, to)).intoArray(c.im, to);
    to += c.stride;
    re2.fma(factor, fromArray(SPECIES, c.re, to)).intoArray(c.re, to);
    im2.fma(factor, fromArray(SPECIES, c.im, to)).intoArray(c.im, to);
    if (last > 2) {
      to += c.stride;
      re3.fma(factor, fromArray(SPECIES, c.re, to)).intoArray(c.re, to);
      im3.fma(factor, fromArray(SPECIES, c.im, to)).intoArray(c.im, to);
    }
  }

  /** Column l of A, into column j of C. */
  private void addColumn(int rows, int l, int j) {
    int at = b.start(0) + j * stride + l * step;
    DoubleVector u = broadcast(SPECIES, alpha * b.matrix().re[at]);
    DoubleVector v = broadcast(SPECIES, alpha * sign * b.matrix().im[at]);
    DoubleVector minusV = v.neg();
    Matrix source = a.matrix();
    Matrix c = sum.matrix();
    int from = a.start(l);
    int to = sum.start(j);
    for (int i = 0; i < rows; i += WIDTH) {
      DoubleVector x = fromArray(SPECIES, source.re, from + i);
      DoubleVector y = fromArray(SPECIES, source.im, from + i);
      x.fma(u, y.fma(minusV, fromArray(SPECIES, c.re, to + i))).intoArray(c.re, to + i);
      y.fma(u, x.fma(v, fromArray(SPECIES, c.im, to + i))).intoArray(c.im, to + i);
    }
  }
}

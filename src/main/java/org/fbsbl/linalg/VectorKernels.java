package org.fbsbl.linalg;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static org.fbsbl.linalg.Simd.SPECIES;
import static org.fbsbl.linalg.Simd.WIDTH;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The kernels on the vector API. Each tile is a small method that takes and returns no vector, so
 * that the JIT compiles it early and never boxes one.
 */
final class VectorKernels implements Kernels {
  private static final int CACHED_COLUMNS = 32;

  /** A sum of this size has no digits left for a fraction. */
  private static final double ROUNDS_TO_WHOLE = 0x1.8p52;

  private static final double[] INVERSE_FACTORIALS =
      IntStream.range(0, 18).mapToDouble(n -> 1.0 / CombinatoricsUtils.factorial(n)).toArray();

  @Override
  public void addProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c) {
    ProductTiles.addProduct(m, n, k, alpha, a, b, c);
  }

  @Override
  public void addTransposedProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c) {
    int j = n & -2;
    // Some columns of B stay in the cache while A passes by.
    for (int first = 0; first < j; first += CACHED_COLUMNS) {
      for (int i = 0; i + 4 <= m; i += 4) {
        int left = a.offset() + i * a.stride();
        for (int pair = first; pair < Math.min(j, first + CACHED_COLUMNS); pair += 2) {
          dot4By2(
              k,
              alpha,
              a.values(),
              left,
              a.stride(),
              b.values(),
              b.offset() + pair * b.stride(),
              b.stride(),
              c.values(),
              c.index(i, pair),
              c.stride());
        }
      }
    }
    for (int column = 0; column < n; column++) {
      int right = b.offset() + column * b.stride();
      int to = c.offset() + column * c.stride();
      int i = column < j ? m & -4 : 0;
      for (; i + 4 <= m; i += 4) {
        dot4(
            k,
            alpha,
            a.values(),
            a.offset() + i * a.stride(),
            a.stride(),
            b.values(),
            right,
            c.values(),
            to + i);
      }
      for (; i < m; i++) {
        c.values()[to + i] +=
            alpha * dot(k, a.values(), a.offset() + i * a.stride(), b.values(), right);
      }
    }
  }

  @Override
  public void rotate(int length, double c, double s, double[] x, int from, double[] y, int to) {
    DoubleVector cos = DoubleVector.broadcast(SPECIES, c);
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector first = fromArray(SPECIES, x, from + i);
      DoubleVector second = fromArray(SPECIES, y, to + i);
      first.fma(cos, second.mul(-s)).intoArray(x, from + i);
      second.fma(cos, first.mul(s)).intoArray(y, to + i);
    }
  }

  @Override
  public void scale(double factor, double[] values, int from, int paddedLength) {
    for (int i = from; i < from + paddedLength; i += WIDTH) {
      fromArray(SPECIES, values, i).mul(factor).intoArray(values, i);
    }
  }

  @Override
  public void multiply(double[] byRe, double[] byIm, double[] re, double[] im, int from) {
    for (int i = 0; i < byRe.length; i += WIDTH) {
      DoubleVector x = fromArray(SPECIES, re, from + i);
      DoubleVector y = fromArray(SPECIES, im, from + i);
      DoubleVector u = fromArray(SPECIES, byRe, i);
      DoubleVector v = fromArray(SPECIES, byIm, i);
      x.mul(u).sub(y.mul(v)).intoArray(re, from + i);
      x.fma(v, y.mul(u)).intoArray(im, from + i);
    }
  }

  /** By Taylor's series for a quarter of each phase, which is then doubled twice. */
  @Override
  public void phasors(double[] re, double[] im) {
    for (int i = 0; i < re.length; i += WIDTH) {
      DoubleVector turns = fromArray(SPECIES, re, i).mul(0.5 / Math.PI);
      DoubleVector x = turns.sub(turns.add(ROUNDS_TO_WHOLE).sub(ROUNDS_TO_WHOLE)).mul(Math.PI / 2);
      DoubleVector minusSquare = x.mul(x).neg();
      DoubleVector cos = DoubleVector.zero(SPECIES);
      DoubleVector sin = cos;
      for (int n = INVERSE_FACTORIALS.length - 2; n >= 0; n -= 2) {
        cos = cos.fma(minusSquare, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[n]));
        sin = sin.fma(minusSquare, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[n + 1]));
      }
      sin = sin.mul(x);
      DoubleVector halfCos = cos.sub(sin).mul(cos.add(sin));
      DoubleVector halfSin = cos.add(cos).mul(sin);
      halfCos.sub(halfSin).mul(halfCos.add(halfSin)).intoArray(re, i);
      halfCos.add(halfCos).mul(halfSin).intoArray(im, i);
    }
  }

  @Override
  public void addSquares(double[] columns, double[] sums) {
    for (int start = 0; start < columns.length; start += sums.length) {
      addSquares(columns, start, sums);
    }
  }

  private static void addSquares(double[] column, int from, double[] sums) {
    for (int i = 0; i < sums.length; i += WIDTH) {
      DoubleVector x = fromArray(SPECIES, column, from + i);
      x.fma(x, fromArray(SPECIES, sums, i)).intoArray(sums, i);
    }
  }

  @Override
  public double dot(int k, double[] a, int left, double[] b, int right) {
    // Two sums, as each must wait for its last term.
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int l = 0;
    for (; l + WIDTH < k; l += 2 * WIDTH) {
      even = fromArray(SPECIES, a, left + l).fma(fromArray(SPECIES, b, right + l), even);
      odd =
          fromArray(SPECIES, a, left + l + WIDTH)
              .fma(fromArray(SPECIES, b, right + l + WIDTH), odd);
    }
    if (l < k) {
      even = fromArray(SPECIES, a, left + l).fma(fromArray(SPECIES, b, right + l), even);
    }
    return even.add(odd).reduceLanes(ADD);
  }

  private static void dot4(
      int k,
      double alpha,
      double[] a,
      int left,
      int lda,
      double[] b,
      int right,
      double[] c,
      int to) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int l = 0; l < k; l += WIDTH) {
      DoubleVector x = fromArray(SPECIES, b, right + l);
      s0 = fromArray(SPECIES, a, left + l).fma(x, s0);
      s1 = fromArray(SPECIES, a, left + lda + l).fma(x, s1);
      s2 = fromArray(SPECIES, a, left + 2 * lda + l).fma(x, s2);
      s3 = fromArray(SPECIES, a, left + 3 * lda + l).fma(x, s3);
    }
    c[to] += alpha * s0.reduceLanes(ADD);
    c[to + 1] += alpha * s1.reduceLanes(ADD);
    c[to + 2] += alpha * s2.reduceLanes(ADD);
    c[to + 3] += alpha * s3.reduceLanes(ADD);
  }

  private static void dot4By2(
      int k,
      double alpha,
      double[] a,
      int left,
      int lda,
      double[] b,
      int right,
      int ldb,
      double[] c,
      int to,
      int ldc) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector t0 = s0;
    DoubleVector t1 = s0;
    DoubleVector t2 = s0;
    DoubleVector t3 = s0;
    for (int l = 0; l < k; l += WIDTH) {
      DoubleVector x = fromArray(SPECIES, b, right + l);
      DoubleVector y = fromArray(SPECIES, b, right + ldb + l);
      DoubleVector a0 = fromArray(SPECIES, a, left + l);
      DoubleVector a1 = fromArray(SPECIES, a, left + lda + l);
      DoubleVector a2 = fromArray(SPECIES, a, left + 2 * lda + l);
      DoubleVector a3 = fromArray(SPECIES, a, left + 3 * lda + l);
      s0 = a0.fma(x, s0);
      s1 = a1.fma(x, s1);
      s2 = a2.fma(x, s2);
      s3 = a3.fma(x, s3);
      t0 = a0.fma(y, t0);
      t1 = a1.fma(y, t1);
      t2 = a2.fma(y, t2);
      t3 = a3.fma(y, t3);
    }
    c[to] += alpha * s0.reduceLanes(ADD);
    c[to + 1] += alpha * s1.reduceLanes(ADD);
    c[to + 2] += alpha * s2.reduceLanes(ADD);
    c[to + 3] += alpha * s3.reduceLanes(ADD);
    c[to + ldc] += alpha * t0.reduceLanes(ADD);
    c[to + ldc + 1] += alpha * t1.reduceLanes(ADD);
    c[to + ldc + 2] += alpha * t2.reduceLanes(ADD);
    c[to + ldc + 3] += alpha * t3.reduceLanes(ADD);
  }
}

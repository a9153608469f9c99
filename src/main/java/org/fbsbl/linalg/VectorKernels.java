package org.fbsbl.linalg;

import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the vector API. Each tile is a small method that takes and returns no vector, so
 * that the JIT compiles it early and never boxes one.
 */
final class VectorKernels implements Kernels {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_PREFERRED;
  static final int WIDTH = SPECIES.length();

  @Override
  public void addProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c) {
    double[] weights = b.values();
    int next = b.stride();
    int j = 0;
    for (; j + 2 <= n && k >= 4; j += 2) {
      int to = c.offset() + j * c.stride();
      for (int l = 0; l + 4 <= k; l += 4) {
        int from = a.offset() + l * a.stride();
        int at = b.offset() + l + j * next;
        add4To2(
            m, alpha, a.values(), from, a.stride(), weights, at, next, c.values(), to, c.stride());
      }
    }
    for (int column = 0; column < n; column++) {
      int to = c.offset() + column * c.stride();
      int at = b.offset() + column * next;
      int l = column < j ? k & -4 : 0;
      for (; l + 4 <= k; l += 4) {
        add4(
            m,
            alpha,
            a.values(),
            a.offset() + l * a.stride(),
            a.stride(),
            weights,
            at + l,
            c.values(),
            to);
      }
      for (; l < k; l++) {
        add1(m, alpha * weights[at + l], a.values(), a.offset() + l * a.stride(), c.values(), to);
      }
    }
  }

  @Override
  public void addTransposedProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c) {
    int j = 0;
    for (; j + 2 <= n && m >= 4; j += 2) {
      int right = b.offset() + j * b.stride();
      for (int i = 0; i + 4 <= m; i += 4) {
        int left = a.offset() + i * a.stride();
        int to = c.offset() + i + j * c.stride();
        dot4By2(
            k,
            alpha,
            a.values(),
            left,
            a.stride(),
            b.values(),
            right,
            b.stride(),
            c.values(),
            to,
            c.stride());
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
            alpha * dot1(k, a.values(), a.offset() + i * a.stride(), b.values(), right);
      }
    }
  }

  @Override
  public void rotate(int length, double c, double s, double[] x, int from, double[] y, int to) {
    DoubleVector cos = DoubleVector.broadcast(SPECIES, c);
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector first = load(x, from + i);
      DoubleVector second = load(y, to + i);
      first.fma(cos, second.mul(-s)).intoArray(x, from + i);
      second.fma(cos, first.mul(s)).intoArray(y, to + i);
    }
  }

  @Override
  public double sumOfSquares(double[] values, int from, int paddedLength) {
    return dot1(paddedLength, values, from, values, from);
  }

  private static void add1(int m, double factor, double[] a, int from, double[] c, int to) {
    DoubleVector weight = DoubleVector.broadcast(SPECIES, factor);
    for (int i = 0; i < m; i += WIDTH) {
      load(a, from + i).fma(weight, load(c, to + i)).intoArray(c, to + i);
    }
  }

  private static void add4(
      int m, double alpha, double[] a, int from, int lda, double[] b, int at, double[] c, int to) {
    DoubleVector b0 = DoubleVector.broadcast(SPECIES, alpha * b[at]);
    DoubleVector b1 = DoubleVector.broadcast(SPECIES, alpha * b[at + 1]);
    DoubleVector b2 = DoubleVector.broadcast(SPECIES, alpha * b[at + 2]);
    DoubleVector b3 = DoubleVector.broadcast(SPECIES, alpha * b[at + 3]);
    for (int i = 0; i < m; i += WIDTH) {
      DoubleVector sum = load(a, from + i).fma(b0, load(c, to + i));
      sum = load(a, from + lda + i).fma(b1, sum);
      sum = load(a, from + 2 * lda + i).fma(b2, sum);
      load(a, from + 3 * lda + i).fma(b3, sum).intoArray(c, to + i);
    }
  }

  private static void add4To2(
      int m,
      double alpha,
      double[] a,
      int from,
      int lda,
      double[] b,
      int at,
      int ldb,
      double[] c,
      int to,
      int ldc) {
    DoubleVector p0 = DoubleVector.broadcast(SPECIES, alpha * b[at]);
    DoubleVector p1 = DoubleVector.broadcast(SPECIES, alpha * b[at + 1]);
    DoubleVector p2 = DoubleVector.broadcast(SPECIES, alpha * b[at + 2]);
    DoubleVector p3 = DoubleVector.broadcast(SPECIES, alpha * b[at + 3]);
    DoubleVector q0 = DoubleVector.broadcast(SPECIES, alpha * b[at + ldb]);
    DoubleVector q1 = DoubleVector.broadcast(SPECIES, alpha * b[at + ldb + 1]);
    DoubleVector q2 = DoubleVector.broadcast(SPECIES, alpha * b[at + ldb + 2]);
    DoubleVector q3 = DoubleVector.broadcast(SPECIES, alpha * b[at + ldb + 3]);
    for (int i = 0; i < m; i += WIDTH) {
      DoubleVector a0 = load(a, from + i);
      DoubleVector a1 = load(a, from + lda + i);
      DoubleVector a2 = load(a, from + 2 * lda + i);
      DoubleVector a3 = load(a, from + 3 * lda + i);
      a3.fma(p3, a2.fma(p2, a1.fma(p1, a0.fma(p0, load(c, to + i))))).intoArray(c, to + i);
      a3.fma(q3, a2.fma(q2, a1.fma(q1, a0.fma(q0, load(c, to + ldc + i)))))
          .intoArray(c, to + ldc + i);
    }
  }

  private static double dot1(int k, double[] a, int left, double[] b, int right) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int l = 0; l < k; l += WIDTH) {
      sum = load(a, left + l).fma(load(b, right + l), sum);
    }
    return sum.reduceLanes(ADD);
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
      DoubleVector x = load(b, right + l);
      s0 = load(a, left + l).fma(x, s0);
      s1 = load(a, left + lda + l).fma(x, s1);
      s2 = load(a, left + 2 * lda + l).fma(x, s2);
      s3 = load(a, left + 3 * lda + l).fma(x, s3);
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
      DoubleVector x = load(b, right + l);
      DoubleVector y = load(b, right + ldb + l);
      DoubleVector a0 = load(a, left + l);
      DoubleVector a1 = load(a, left + lda + l);
      DoubleVector a2 = load(a, left + 2 * lda + l);
      DoubleVector a3 = load(a, left + 3 * lda + l);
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

  static DoubleVector load(double[] values, int index) {
    return DoubleVector.fromArray(SPECIES, values, index);
  }
}

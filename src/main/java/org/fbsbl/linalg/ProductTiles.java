package org.fbsbl.linalg;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.fbsbl.linalg.Simd.SPECIES;
import static org.fbsbl.linalg.Simd.WIDTH;

import jdk.incubator.vector.DoubleVector;
import org.fbsbl.linalg.Kernels.Panel;

/** C += α A B on the vector API. A tile of C stays in registers while A and B pass by. */
final class ProductTiles {
  private ProductTiles() {}

  static void addProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c) {
    for (int j = 0; j < n; j += 4) {
      if (j + 1 == n) {
        addToColumn(m, k, alpha, a, b, c, j);
        return;
      }
      int last = Math.min(3, n - 1 - j);
      int i = 0;
      for (; i + 2 * WIDTH <= m; i += 2 * WIDTH) {
        addTallTile(k, alpha, a, b, c, i, j, last);
      }
      if (i < m) {
        addShortTile(k, alpha, a, b, c, i, j, last);
      }
    }
  }

  /**
   * Two vectors by four columns from (i, j). Columns past j + last repeat that one, and are
   * dropped.
   */
  private static void addTallTile(
      int k, double alpha, Panel a, Panel b, Panel c, int i, int j, int last) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector t0 = s0;
    DoubleVector t1 = s0;
    DoubleVector t2 = s0;
    DoubleVector t3 = s0;
    double[] left = a.values();
    double[] right = b.values();
    int lda = a.stride();
    int step = b.step();
    int second = b.stride();
    int third = Math.min(2, last) * second;
    int fourth = last * second;
    int at = b.index(0, j);
    for (int from = a.index(i, 0), end = from + k * lda; from < end; from += lda, at += step) {
      DoubleVector x = fromArray(SPECIES, left, from);
      DoubleVector y = fromArray(SPECIES, left, from + WIDTH);
      DoubleVector weight = DoubleVector.broadcast(SPECIES, right[at]);
      s0 = x.fma(weight, s0);
      t0 = y.fma(weight, t0);
      weight = DoubleVector.broadcast(SPECIES, right[at + second]);
      s1 = x.fma(weight, s1);
      t1 = y.fma(weight, t1);
      weight = DoubleVector.broadcast(SPECIES, right[at + third]);
      s2 = x.fma(weight, s2);
      t2 = y.fma(weight, t2);
      weight = DoubleVector.broadcast(SPECIES, right[at + fourth]);
      s3 = x.fma(weight, s3);
      t3 = y.fma(weight, t3);
    }
    double[] sums = c.values();
    DoubleVector factor = DoubleVector.broadcast(SPECIES, alpha);
    int to = c.index(i, j);
    s0.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
    t0.fma(factor, fromArray(SPECIES, sums, to + WIDTH)).intoArray(sums, to + WIDTH);
    to += c.stride();
    s1.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
    t1.fma(factor, fromArray(SPECIES, sums, to + WIDTH)).intoArray(sums, to + WIDTH);
    if (last > 1) {
      to += c.stride();
      s2.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
      t2.fma(factor, fromArray(SPECIES, sums, to + WIDTH)).intoArray(sums, to + WIDTH);
    }
    if (last > 2) {
      to += c.stride();
      s3.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
      t3.fma(factor, fromArray(SPECIES, sums, to + WIDTH)).intoArray(sums, to + WIDTH);
    }
  }

  /** The same with one vector. */
  private static void addShortTile(
      int k, double alpha, Panel a, Panel b, Panel c, int i, int j, int last) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    double[] left = a.values();
    double[] right = b.values();
    int lda = a.stride();
    int step = b.step();
    int second = b.stride();
    int third = Math.min(2, last) * second;
    int fourth = last * second;
    int at = b.index(0, j);
    for (int from = a.index(i, 0), end = from + k * lda; from < end; from += lda, at += step) {
      DoubleVector x = fromArray(SPECIES, left, from);
      s0 = x.fma(DoubleVector.broadcast(SPECIES, right[at]), s0);
      s1 = x.fma(DoubleVector.broadcast(SPECIES, right[at + second]), s1);
      s2 = x.fma(DoubleVector.broadcast(SPECIES, right[at + third]), s2);
      s3 = x.fma(DoubleVector.broadcast(SPECIES, right[at + fourth]), s3);
    }
    double[] sums = c.values();
    DoubleVector factor = DoubleVector.broadcast(SPECIES, alpha);
    int to = c.index(i, j);
    s0.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
    to += c.stride();
    s1.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
    if (last > 1) {
      to += c.stride();
      s2.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
    }
    if (last > 2) {
      to += c.stride();
      s3.fma(factor, fromArray(SPECIES, sums, to)).intoArray(sums, to);
    }
  }

  /** One column has no tile to fill, so it takes A's columns four at a time. */
  private static void addToColumn(int m, int k, double alpha, Panel a, Panel b, Panel c, int j) {
    for (int l = 0; l < k; l += 4) {
      addColumns(m, alpha, a, b, c, l, j, Math.min(3, k - 1 - l));
    }
  }

  /** Columns l to l + last of A. Any further ones repeat the last, with a weight of 0. */
  private static void addColumns(
      int m, double alpha, Panel a, Panel b, Panel c, int l, int j, int last) {
    double[] right = b.values();
    DoubleVector w0 = DoubleVector.broadcast(SPECIES, alpha * right[b.index(l, j)]);
    DoubleVector w1 =
        DoubleVector.broadcast(SPECIES, last > 0 ? alpha * right[b.index(l + 1, j)] : 0);
    DoubleVector w2 =
        DoubleVector.broadcast(SPECIES, last > 1 ? alpha * right[b.index(l + 2, j)] : 0);
    DoubleVector w3 =
        DoubleVector.broadcast(SPECIES, last > 2 ? alpha * right[b.index(l + 3, j)] : 0);
    double[] left = a.values();
    double[] sums = c.values();
    int first = a.index(0, l);
    int second = first + Math.min(1, last) * a.stride();
    int third = first + Math.min(2, last) * a.stride();
    int fourth = first + last * a.stride();
    int to = c.index(0, j);
    for (int i = 0; i < m; i += WIDTH) {
      DoubleVector sum =
          fromArray(SPECIES, left, first + i).fma(w0, fromArray(SPECIES, sums, to + i));
      sum = fromArray(SPECIES, left, second + i).fma(w1, sum);
      sum = fromArray(SPECIES, left, third + i).fma(w2, sum);
      fromArray(SPECIES, left, fourth + i).fma(w3, sum).intoArray(sums, to + i);
    }
  }
}

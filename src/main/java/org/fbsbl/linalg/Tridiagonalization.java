package org.fbsbl.linalg;

import java.util.Arrays;

/**
 * Householder's reduction of a Hermitian A to a real tridiagonal Qᴴ A Q. It overwrites A, and turns
 * the vectors B into Qᴴ B.
 */
final class Tridiagonalization {
  private final Matrix a;
  private final Matrix vectors;
  private final int size;

  /** Column 0 is the reflector u of H = I − u uᴴ, and column 1 the w of H A H = A − u wᴴ − w uᴴ. */
  private final Matrix work;

  Tridiagonalization(Matrix a, Matrix vectors) {
    this.a = a;
    this.vectors = vectors;
    size = a.rows;
    work = Matrix.zeros(size, 2, a.complex);
  }

  void reduceInto(double[] diagonal, double[] subdiagonal) {
    for (int j = 0; j + 2 < size; j++) {
      if (buildReflector(j)) {
        if (a.complex) {
          reflectMatrix(j + 1);
        } else {
          reflectRealMatrix(j + 1);
        }
        reflectVectors(j + 1);
      }
    }
    // A diagonal of unit phases makes the subdiagonal real and positive.
    double phaseRe = 1;
    double phaseIm = 0;
    for (int j = 0; j < size; j++) {
      diagonal[j] = a.re(j, j);
      for (int column = 0; column < vectors.columns; column++) {
        double re = vectors.re(j, column);
        double im = vectors.im(j, column);
        vectors.set(j, column, phaseRe * re + phaseIm * im, phaseRe * im - phaseIm * re);
      }
      subdiagonal[j] = j + 1 < size ? Math.sqrt(a.power(j + 1, j)) : 0;
      if (subdiagonal[j] > 1e-140) {
        double re = a.re(j + 1, j) / subdiagonal[j];
        double im = a.im(j + 1, j) / subdiagonal[j];
        double turned = phaseRe * re - phaseIm * im;
        phaseIm = phaseRe * im + phaseIm * re;
        phaseRe = turned;
      }
    }
  }

  /** Sets u to clear column j below its subdiagonal entry; false if that is clear already. */
  private boolean buildReflector(int j) {
    double tail = 0;
    for (int i = j + 2; i < size; i++) {
      tail += a.power(i, j);
    }
    if (tail < 1e-280) {
      return false;
    }
    double head = Math.sqrt(a.power(j + 1, j));
    double length = Math.sqrt(head * head + tail);
    double re = head < 1e-140 ? length : a.re(j + 1, j) / head * length;
    double im = head < 1e-140 ? 0 : a.im(j + 1, j) / head * length;
    double scale = 1 / Math.sqrt(length * (length + head));
    a.add(j + 1, j, re, im);
    for (int i = j + 1; i < size; i++) {
      work.set(i, 0, scale * a.re(i, j), scale * a.im(i, j));
    }
    a.set(j + 1, j, -re, -im);
    return true;
  }

  private void reflectMatrix(int from) {
    // w = A u − (uᴴ A u / 2) u. As A is Hermitian, row i of A is its column i, conjugated.
    double half = 0;
    for (int i = from; i < size; i++) {
      double re = projectionRe(a, i, from);
      double im = -projectionIm(a, i, from);
      work.set(i, 1, re, im);
      half += (work.re(i, 0) * re + work.im(i, 0) * im) / 2;
    }
    for (int i = from; i < size; i++) {
      work.add(i, 1, -half * work.re(i, 0), -half * work.im(i, 0));
    }
    for (int j = from; j < size; j++) {
      subtract(a, j, from, 0, work.re(j, 1), -work.im(j, 1));
      subtract(a, j, from, 1, work.re(j, 0), -work.im(j, 0));
    }
  }

  /** The same in two passes over the lower triangle, which is all that is read later. */
  private void reflectRealMatrix(int from) {
    double[] m = a.re;
    double[] u = work.re;
    int w = work.stride;
    Arrays.fill(u, w + from, w + size, 0);
    double half = 0;
    for (int j = from; j < size; j++) {
      int column = j * a.stride;
      double uj = u[j];
      double sum = u[w + j] + m[column + j] * uj;
      for (int i = j + 1; i < size; i++) {
        sum += m[column + i] * u[i];
        u[w + i] += m[column + i] * uj;
      }
      u[w + j] = sum;
      half += sum * uj / 2;
    }
    for (int j = size - 1; j >= from; j--) {
      int column = j * a.stride;
      double uj = u[j];
      double wj = u[w + j] - half * uj;
      u[w + j] = wj;
      for (int i = j; i < size; i++) {
        m[column + i] -= u[i] * wj + u[w + i] * uj;
      }
    }
  }

  private void reflectVectors(int from) {
    for (int j = 0; j < vectors.columns; j++) {
      subtract(vectors, j, from, 0, projectionRe(vectors, j, from), projectionIm(vectors, j, from));
    }
  }

  /** Re(uᴴ m[:, column]). */
  private double projectionRe(Matrix m, int column, int from) {
    int offset = column * m.stride;
    return dot(work.re, m.re, offset, from) + dot(work.im, m.im, offset, from);
  }

  private double projectionIm(Matrix m, int column, int from) {
    int offset = column * m.stride;
    return dot(work.re, m.im, offset, from) - dot(work.im, m.re, offset, from);
  }

  private double dot(double[] u, double[] part, int offset, int from) {
    double sum = 0;
    if (u.length > 0 && part.length > 0) {
      for (int i = from; i < size; i++) {
        sum += u[i] * part[offset + i];
      }
    }
    return sum;
  }

  /** m[:, column] −= (re + j im) work[:, source]. */
  private void subtract(Matrix m, int column, int from, int source, double re, double im) {
    int to = column * m.stride;
    int at = source * work.stride;
    subtract(re, work.re, at, m.re, to, from);
    subtract(im, work.re, at, m.im, to, from);
    subtract(-im, work.im, at, m.re, to, from);
    subtract(re, work.im, at, m.im, to, from);
  }

  private void subtract(double factor, double[] source, int at, double[] target, int to, int from) {
    if (source.length > 0 && target.length > 0) {
      for (int i = from; i < size; i++) {
        target[to + i] -= factor * source[at + i];
      }
    }
  }
}

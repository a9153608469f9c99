package org.fbsbl.linalg;

/**
 * The eigenvalues of a Hermitian A = U diag(values) Uᴴ, in no order, with some vectors B in that
 * eigenbasis: {@code rotated} = Uᴴ B. The eigenvectors themselves are never formed, which makes
 * this several times faster than LAPACK on small blocks; netlib also has no complex routine.
 */
public record Eigen(double[] values, Matrix rotated) {
  private static final int MAX_SWEEPS = 100;

  /** The decomposition with {@code rotated} = Uᴴ. */
  public static Eigen of(Matrix hermitian) {
    return of(hermitian, Matrix.identity(hermitian.rows, hermitian.complex));
  }

  /** Entries must be far enough from overflow to be squared. */
  public static Eigen of(Matrix hermitian, Matrix vectors) {
    int size = hermitian.rows;
    if (size == 1) {
      return new Eigen(new double[] {hermitian.re[0]}, vectors);
    }
    Matrix rotated =
        Matrix.ofColumns(vectors, 0, vectors.columns, hermitian.complex || vectors.complex);
    double[] diagonal = new double[size];
    double[] subdiagonal = new double[size];
    new Tridiagonalization(hermitian.copy(), rotated).reduceInto(diagonal, subdiagonal);
    diagonalize(diagonal, subdiagonal, rotated);
    return new Eigen(diagonal, rotated);
  }

  /**
   * Takes the diagonal for the eigenvalues, if the other entries hold less than a share of the
   * energy.
   */
  public static Eigen roughly(Matrix hermitian, Matrix vectors, double share) {
    double[] diagonal = new double[hermitian.rows];
    double energy = 0;
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = hermitian.re[i + i * hermitian.stride];
      energy += diagonal[i] * diagonal[i];
    }
    return diagonal.length == 1 || (share > 0 && energy > (1 - share) * hermitian.energy())
        ? new Eigen(diagonal, vectors)
        : of(hermitian, vectors);
  }

  /** Implicit QR steps with Wilkinson's shift, deflating from the last row up. */
  private static void diagonalize(double[] d, double[] e, Matrix vectors) {
    double scale = 0;
    for (int i = 0; i < d.length; i++) {
      scale = Math.max(scale, Math.abs(d[i]) + Math.abs(e[i]));
    }
    double negligible = Math.ulp(scale);
    for (int last = d.length - 1; last > 0; last--) {
      for (int sweep = 0; Math.abs(e[last - 1]) > negligible; sweep++) {
        if (sweep == MAX_SWEEPS) {
          throw new ArithmeticException("the eigenvalues did not converge");
        }
        int first = last - 1;
        while (first > 0 && Math.abs(e[first - 1]) > negligible) {
          first--;
        }
        chaseBulge(d, e, first, last, vectors);
      }
    }
  }

  private static void chaseBulge(double[] d, double[] e, int first, int last, Matrix vectors) {
    double half = (d[last - 1] - d[last]) / 2;
    double square = e[last - 1] * e[last - 1];
    double shift = d[last] - square / (half + Math.copySign(Math.sqrt(half * half + square), half));
    double x = d[first] - shift;
    double bulge = e[first];
    for (int i = first; i < last; i++) {
      double length = Math.sqrt(x * x + bulge * bulge);
      double c = length == 0 ? 1 : x / length;
      double s = length == 0 ? 0 : bulge / length;
      if (i > first) {
        e[i - 1] = length;
      }
      double mixed = s * (d[i + 1] - d[i]) + 2 * c * e[i];
      d[i] += s * mixed;
      d[i + 1] -= s * mixed;
      e[i] = c * mixed - e[i];
      x = e[i];
      if (i + 1 < last) {
        bulge = s * e[i + 1];
        e[i + 1] *= c;
      }
      rotateRows(vectors.re, vectors.stride, i, c, s);
      rotateRows(vectors.im, vectors.stride, i, c, s);
    }
  }

  private static void rotateRows(double[] part, int stride, int row, double c, double s) {
    for (int at = row; at < part.length; at += stride) {
      double upper = part[at];
      part[at] = c * upper + s * part[at + 1];
      part[at + 1] = c * part[at + 1] - s * upper;
    }
  }
}

package org.fbsbl.linalg;

/** Real and complex products from real kernels. */
final class Products {
  private static final Kernels KERNELS = Kernels.BEST;

  /** Columns of so few entries do not repay the sum across a vector. */
  private static final int SHORT = 2 * Kernels.LANES;

  private Products() {}

  /** C += α A B. */
  static void add(double alpha, Window a, Window b, Window c) {
    if (haveComplexTiles(a, b, c)) {
      ComplexProductTiles.add(alpha, a, b, false, c);
      return;
    }
    int m = Kernels.padded(a.rows());
    KERNELS.addProduct(m, c.columns(), a.columns(), alpha, a.re(), b.re(), c.re());
    if (c.isComplex()) {
      addImaginaryTerms(alpha, a, b.re(), b.im(), b.isComplex() ? 1 : 0, c);
    }
  }

  /** C += α A Bᴴ. */
  static void addTimesAdjoint(double alpha, Window a, Window b, Window c) {
    if (haveComplexTiles(a, b, c)) {
      ComplexProductTiles.add(alpha, a, b, true, c);
      return;
    }
    int m = Kernels.padded(a.rows());
    KERNELS.addProduct(m, c.columns(), a.columns(), alpha, a.re(), b.re().transposed(), c.re());
    if (c.isComplex()) {
      addImaginaryTerms(
          alpha, a, b.re().transposed(), b.im().transposed(), b.isComplex() ? -1 : 0, c);
    }
  }

  /** C += α Aᴴ B. */
  static void addAdjoint(double alpha, Window a, Window b, Window c) {
    int m = a.columns();
    int n = b.columns();
    int k = Kernels.padded(a.rows());
    if (k <= SHORT && m > 1 && n > k && c.row() == 0) {
      add(alpha, Window.of(a.matrix().block(a.row(), a.rows(), a.column(), m).adjoint()), b, c);
      return;
    }
    if (haveComplexTiles(a, b, c)) {
      ComplexTiles.addAdjointProduct(k, alpha, a, b, c);
      return;
    }
    KERNELS.addTransposedProduct(m, n, k, alpha, a.re(), b.re(), c.re());
    if (b.isComplex()) {
      KERNELS.addTransposedProduct(m, n, k, alpha, a.re(), b.im(), c.im());
    }
    if (a.isComplex()) {
      KERNELS.addTransposedProduct(m, n, k, -alpha, a.im(), b.re(), c.im());
    }
    if (a.isComplex() && b.isComplex()) {
      KERNELS.addTransposedProduct(m, n, k, alpha, a.im(), b.im(), c.re());
    }
  }

  /** Aᴴ A, of which only the upper half is computed. */
  static Matrix gram(Matrix a) {
    Matrix gram = Matrix.zeros(a.columns, a.columns, a.complex);
    for (int first = 0; first < a.columns; first += 2) {
      int count = Math.min(2, a.columns - first);
      addAdjoint(
          1,
          Window.ofColumns(a, 0, first + count),
          Window.ofColumns(a, first, count),
          Window.ofColumns(gram, first, count));
      for (int j = first; j < first + count; j++) {
        for (int i = 0; i < first; i++) {
          gram.set(j, i, gram.re(i, j), -gram.im(i, j));
        }
      }
    }
    return gram;
  }

  /** The sum of |entry|² over some columns. */
  static double energy(Matrix a, int first, int count) {
    int from = first * a.stride;
    int length = count * a.stride;
    double sum = KERNELS.dot(length, a.re, from, a.re, from);
    return a.complex ? sum + KERNELS.dot(length, a.im, from, a.im, from) : sum;
  }

  static double[] columnEnergies(Matrix a) {
    double[] energies = new double[a.columns];
    for (int j = 0; j < a.columns; j++) {
      if (a.stride > SHORT) {
        energies[j] = energy(a, j, 1);
        continue;
      }

      double sum = 0;
      for (int at = j * a.stride, end = at + a.rows; at < end; at++) {
        sum += a.complex ? a.re[at] * a.re[at] + a.im[at] * a.im[at] : a.re[at] * a.re[at];
      }
      energies[j] = sum;
    }
    return energies;
  }

  /** The rest of C += α A (re + j sign im), after the product of the real parts. */
  private static void addImaginaryTerms(
      double alpha, Window a, Kernels.Panel re, Kernels.Panel im, int sign, Window c) {
    int m = Kernels.padded(a.rows());
    int n = c.columns();
    int k = a.columns();
    if (sign != 0) {
      KERNELS.addProduct(m, n, k, sign * alpha, a.re(), im, c.im());
    }
    if (a.isComplex()) {
      KERNELS.addProduct(m, n, k, alpha, a.im(), re, c.im());
    }
    if (a.isComplex() && sign != 0) {
      KERNELS.addProduct(m, n, k, -sign * alpha, a.im(), im, c.re());
    }
  }

  private static boolean haveComplexTiles(Window a, Window b, Window c) {
    return Kernels.VECTORIZED && a.isComplex() && b.isComplex() && c.isComplex();
  }
}

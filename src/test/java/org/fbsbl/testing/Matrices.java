package org.fbsbl.testing;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.analysis.function.Sinc;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/** Random matrices, and slow textbook forms to test the fast ones against. */
public final class Matrices {
  private Matrices() {}

  /** Entries of unit variance. */
  public static Matrix gaussian(Random random, int rows, int columns, boolean complex) {
    Matrix matrix = Matrix.zeros(rows, columns, complex);
    double deviation = complex ? Math.sqrt(0.5) : 1;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        matrix.set(i, j, deviation * random.nextGaussian(), deviation * random.nextGaussian());
      }
    }
    return matrix;
  }

  public static Matrix plus(Matrix a, Matrix b) {
    return a.minus(b.scaled(-1));
  }

  public static Matrix slowProduct(Matrix a, Matrix b) {
    Matrix c = Matrix.zeros(a.rows(), b.columns(), a.isComplex() || b.isComplex());
    for (int i = 0; i < a.rows(); i++) {
      for (int j = 0; j < b.columns(); j++) {
        for (int l = 0; l < a.columns(); l++) {
          c.add(
              i,
              j,
              a.re(i, l) * b.re(l, j) - a.im(i, l) * b.im(l, j),
              a.re(i, l) * b.im(l, j) + a.im(i, l) * b.re(l, j));
        }
      }
    }
    return c;
  }

  /** Gauss–Jordan, for a Hermitian positive definite matrix. */
  public static Matrix slowInverse(Matrix a) {
    int size = a.rows();
    Matrix work = Matrix.beside(size, List.of(a, Matrix.identity(size, false)));
    for (int pivot = 0; pivot < size; pivot++) {
      Matrix row = work.rowRange(pivot, 1).scaled(1 / work.re(pivot, pivot));
      work = work.minus(slowProduct(work.columnRange(pivot, 1), row));
      work.setBlock(pivot, 0, row);
    }
    return work.columnRange(size, size);
  }

  public static Matrix solve(InverseFactor factor, Matrix b) {
    return factor.times(factor.whiten(b));
  }

  public static double relativeError(Matrix actual, Matrix expected) {
    return actual.minus(expected).norm() / Math.max(expected.norm(), Double.MIN_NORMAL);
  }

  /** Each row through a windowed sinc that passes an eighth of the band. It costs 48 columns. */
  public static Matrix lowPassed(Matrix white) {
    Matrix passed = Matrix.zeros(white.rows(), white.columns() - 48, true);
    for (int tap = -24; tap <= 24; tap++) {
      double weight =
          new Sinc(true).value(tap / 8.0) * (0.54 + 0.46 * Math.cos(Math.PI * tap / 24));
      passed = plus(passed, white.columnRange(tap + 24, passed.columns()).scaled(weight));
    }
    return passed;
  }
}

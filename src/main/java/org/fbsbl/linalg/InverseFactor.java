package org.fbsbl.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The upper triangular V with V Vᴴ = A⁻¹ for a Hermitian positive definite A, which is the inverse
 * of A's Cholesky factor. Solving is then two products, and adding or removing d rows and columns
 * of a k × k matrix costs O(d k²). Immutable.
 */
public final class InverseFactor {
  private static final int BAND = 16;

  private final Matrix v;
  private double @Nullable [] inverseDiagonal;

  private InverseFactor(Matrix v) {
    this.v = v;
  }

  public static InverseFactor empty(boolean complex) {
    return new InverseFactor(Matrix.zeros(0, 0, complex));
  }

  /**
   * Factors G + diag(ridge) for a positive semi-definite G. No pivot of that matrix is below its
   * ridge, so one that rounds lower is raised, and the factor always exists.
   */
  public static InverseFactor of(Matrix gram, double[] ridge) {
    int size = gram.rows;
    if (size > BAND) {
      // By halves, so that most of the work is in products of matrices.
      int half = Kernels.padded(size / 2);
      InverseFactor head = of(gram.block(0, half, 0, half), Arrays.copyOf(ridge, half));
      Matrix whitened = head.whiten(gram.block(0, half, half, size - half));
      Matrix schur = gram.block(half, size - half, half, size - half);
      schur.addAdjointProduct(-1, whitened, whitened);
      return head.bordered(whitened, of(schur, Arrays.copyOfRange(ridge, half, size)));
    }
    Matrix v = Matrix.zeros(size, size, gram.complex);
    Matrix z = Matrix.zeros(size, 1, gram.complex);
    for (int j = 0; j < size; j++) {
      // Bordering: z = Vᴴ a, pivot = a_jj − ‖z‖², new column = [−V z; 1] / √pivot.
      int column = j * v.stride;
      double pivot = gram.re(j, j);
      for (int i = 0; i < j; i++) {
        int from = i * v.stride;
        z.set(
            i,
            0,
            dot(v.re, from, 1, gram.re, column, i + 1) + dot(v.im, from, 1, gram.im, column, i + 1),
            dot(v.re, from, 1, gram.im, column, i + 1)
                - dot(v.im, from, 1, gram.re, column, i + 1));
        pivot -= z.power(i, 0);
      }
      double scale = 1 / Math.sqrt(Math.max(pivot, 0) + ridge[j]);
      for (int i = 0; i < j; i++) {
        int from = i + i * v.stride;
        v.set(
            i,
            j,
            scale
                * (dot(v.im, from, v.stride, z.im, i, j - i)
                    - dot(v.re, from, v.stride, z.re, i, j - i)),
            -scale
                * (dot(v.re, from, v.stride, z.im, i, j - i)
                    + dot(v.im, from, v.stride, z.re, i, j - i)));
      }
      v.set(j, j, scale, 0);
    }
    return new InverseFactor(v);
  }

  /** 0 if either part is absent. */
  private static double dot(double[] x, int from, int step, double[] y, int start, int count) {
    double sum = 0;
    if (x.length > 0 && y.length > 0) {
      for (int i = 0; i < count; i++) {
        sum += x[from + i * step] * y[start + i];
      }
    }
    return sum;
  }

  /** Factors G + ridge I. */
  public static InverseFactor of(Matrix gram, double ridge) {
    double[] diagonal = new double[gram.rows];
    Arrays.fill(diagonal, ridge);
    return of(gram, diagonal);
  }

  public int size() {
    return v.rows;
  }

  /** Vᴴ B, whose energy is tr(Bᴴ A⁻¹ B). */
  public Matrix whiten(Matrix b) {
    if (Blas.paysFor(size(), b.columns)) {
      return Blas.upperAdjointTimes(v, b);
    }
    Matrix product = Matrix.zeros(size(), b.columns, v.complex || b.complex);
    for (int first = 0; first < size(); first += BAND) {
      int count = Math.min(BAND, size() - first);
      Products.addAdjoint(1, v, first + count, first, count, b, product);
    }
    return product;
  }

  /** V Z, which is A⁻¹ B for Z = Vᴴ B. */
  public Matrix times(Matrix z) {
    Matrix product = Matrix.zeros(size(), z.columns, v.complex || z.complex);
    for (int first = 0; first < size(); first += BAND) {
      int count = Math.min(BAND, size() - first);
      Products.add(1, v, first + count, first, count, z, product);
    }
    return product;
  }

  /** A diagonal block of A⁻¹. */
  public Matrix inverseBlock(int first, int count) {
    Matrix rows = v.block(first, count, first, size() - first);
    return rows.times(rows.adjoint());
  }

  /** The trace of a diagonal block of A⁻¹. */
  public double inverseTrace(int first, int count) {
    double[] diagonal = inverseDiagonal();
    double sum = 0;
    for (int i = first; i < first + count; i++) {
      sum += diagonal[i];
    }
    return sum;
  }

  /** The diagonal of A⁻¹, which the caller must not change. */
  public double[] inverseDiagonal() {
    if (inverseDiagonal == null) {
      inverseDiagonal = v.rowEnergies();
    }
    return inverseDiagonal;
  }

  /** ln det A. */
  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      sum -= Math.log(v.power(i, i));
    }
    return sum;
  }

  /**
   * The factor of [A, B; Bᴴ, C].
   *
   * @param whitened Z = Vᴴ B
   * @param schur the factor of C − Zᴴ Z
   */
  public InverseFactor bordered(Matrix whitened, InverseFactor schur) {
    int old = size();
    Matrix grown = Matrix.zeros(old + schur.size(), old + schur.size(), v.complex);
    Matrix border = Matrix.zeros(old, schur.size(), v.complex);
    border.addProduct(-1, times(whitened), schur.v);
    grown.setBlock(0, 0, v);
    grown.setBlock(0, old, border);
    grown.setBlock(old, old, schur.v);
    return new InverseFactor(grown);
  }

  /** The factor of A without some of its rows and columns. */
  public InverseFactor without(int first, int count) {
    Matrix work = v.copy();
    // Givens rotations push each leaving row into a last column, which is then dropped.
    for (int row = first + count - 1, end = size(); row >= first; row--, end--) {
      for (int column = row; column + 1 < end; column++) {
        rotate(work, row, column, column + 2 + size() - end);
      }
    }
    int kept = size() - count;
    Matrix shrunk = Matrix.zeros(kept, kept, v.complex);
    shrunk.setBlock(0, 0, work, 0, first, 0, kept);
    shrunk.setBlock(first, 0, work, first + count, kept - first, 0, kept);
    return new InverseFactor(shrunk);
  }

  /**
   * Zeroes m[row, column] against its right neighbour. Both columns are zero from {@code height}
   * on.
   */
  private static void rotate(Matrix m, int row, int column, int height) {
    int length = Kernels.padded(height);
    int left = column * m.stride;
    int right = left + m.stride;
    if (m.complex) {
      // A column's phase does not show in V Vᴴ, so both entries can be made real.
      for (int at = left; at <= right; at += m.stride) {
        double size = Math.sqrt(m.re[at + row] * m.re[at + row] + m.im[at + row] * m.im[at + row]);
        if (size > 1e-140) {
          Kernels.BEST.rotate(
              length, m.re[at + row] / size, -m.im[at + row] / size, m.re, at, m.im, at);
        }
      }
    }
    double x = m.re[left + row];
    double y = m.re[right + row];
    double scale = 1 / Math.sqrt(x * x + y * y);
    Kernels.BEST.rotate(length, y * scale, x * scale, m.re, left, m.re, right);
    if (m.complex) {
      Kernels.BEST.rotate(length, y * scale, x * scale, m.im, left, m.im, right);
    }
    m.set(row, column, 0, 0);
  }
}

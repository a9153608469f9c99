package org.fbsbl.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The upper triangular V with V Vᴴ = A⁻¹ for a Hermitian positive definite A, which is the inverse
 * of A's Cholesky factor. Solving is then two products, and adding or removing d rows and columns
 * of a k × k matrix costs O(d k²). Immutable.
 */
public final class InverseFactor {
  /** Products take V in bands of so many columns, each without the zeros below it. */
  private static final int BAND = 16;

  private static final int PANEL = 4;
  private static final int LARGEST_IN_PLACE = 128;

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
    if (size > LARGEST_IN_PLACE) {
      // By halves, so that the products stay in the cache, or go to BLAS.
      int half = Kernels.padded(size / 2);
      InverseFactor head = of(gram.block(0, half, 0, half), Arrays.copyOf(ridge, half));
      Matrix whitened = head.whiten(gram.block(0, half, half, size - half));
      Matrix schur = gram.block(half, size - half, half, size - half);
      schur.addAdjointProduct(-1, whitened, whitened);
      return head.bordered(whitened, of(schur, Arrays.copyOfRange(ridge, half, size)));
    }
    // The column operations that turn A into its Cholesky factor L turn I into V = L⁻ᴴ. So one
    // matrix holds both: V above the diagonal, and below it the rows of L yet to be used.
    Matrix v = gram.copy();
    for (int panel = 0; panel < size; panel += PANEL) {
      int end = Math.min(size, panel + PANEL);
      eliminate(v, 0, panel, end);
      for (int j = panel; j < end; j++) {
        eliminate(v, panel, j, j + 1);
        double scale = 1 / Math.sqrt(Math.max(v.re(j, j), 0) + ridge[j]);
        v.set(j, j, 1, 0);
        v.scaleColumn(j, scale);
      }
    }
    return new InverseFactor(v);
  }

  /** Takes the finished columns [from, first) out of the columns [first, end). */
  private static void eliminate(Matrix work, int from, int first, int end) {
    if (from < first) {
      Window multipliers = new Window(work, first, end - first, from, first - from);
      new Window(work, from, first - from, first, end - first).clear();
      Products.addTimesAdjoint(
          -1,
          Window.ofColumns(work, from, first - from),
          multipliers,
          Window.ofColumns(work, first, end - first));
      multipliers.clear();
    }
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
      Products.addAdjoint(
          1, band(first, count), Window.of(b), Window.ofRows(product, first, count));
    }
    return product;
  }

  /** V Z, which is A⁻¹ B for Z = Vᴴ B. */
  public Matrix times(Matrix z) {
    Matrix product = Matrix.zeros(size(), z.columns, v.complex || z.complex);
    addTimes(1, z, Window.of(product));
    return product;
  }

  private void addTimes(double alpha, Matrix z, Window sum) {
    for (int first = 0; first < size(); first += BAND) {
      int count = Math.min(BAND, size() - first);
      Products.add(alpha, band(first, count), Window.ofRows(z, first, count), sum);
    }
  }

  private Window band(int first, int count) {
    return new Window(v, 0, first + count, first, count);
  }

  /** A diagonal block of A⁻¹. */
  public Matrix inverseBlock(int first, int count) {
    Window rows = Window.of(v.block(first, count, first, size() - first));
    Matrix block = Matrix.zeros(count, count, v.complex);
    Products.addTimesAdjoint(1, rows, rows, Window.of(block));
    return block;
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
    LogProduct product = new LogProduct();
    for (int i = 0; i < size(); i++) {
      product.times(v.power(i, i));
    }
    return -product.log();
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
    grown.setBlock(0, 0, v);
    addTimes(-1, whitened.times(schur.v), Window.ofColumns(grown, old, schur.size()));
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

  /**
   * A⁻¹ on and above its diagonal, which takes a third of the work. Entries below it mean nothing.
   */
  public Matrix upperInverse() {
    Matrix inverse = Matrix.zeros(size(), size(), v.complex);
    for (int first = 0; first < size(); first += BAND) {
      int end = Math.min(size(), first + BAND);
      Products.addTimesAdjoint(
          1,
          new Window(v, 0, end, first, size() - first),
          new Window(v, first, end - first, first, size() - first),
          new Window(inverse, 0, end, first, end - first));
    }
    return inverse;
  }
}

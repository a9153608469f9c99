package org.fbsbl.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A dense real or complex matrix. Arrays that are passed in or out are row-major copies.
 *
 * <p>Inside, the real and imaginary parts lie apart, column-major, each column padded with zeros.
 * Only {@code scale} and the methods that start with {@code set} or {@code add} change a matrix.
 */
public final class Matrix implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double[] ABSENT = {};

  final int rows;
  final int columns;
  final int stride;
  final boolean complex;
  final double[] re;
  final double[] im;

  private Matrix(int rows, int columns, double[] re, double @Nullable [] im) {
    this.rows = rows;
    this.columns = columns;
    this.re = re;
    this.im = im == null ? ABSENT : im;
    complex = im != null;
    stride = Kernels.padded(rows);
  }

  public static Matrix zeros(int rows, int columns, boolean complex) {
    int length = Math.multiplyExact(Kernels.padded(rows), columns);
    return new Matrix(rows, columns, new double[length], complex ? new double[length] : null);
  }

  public static Matrix identity(int size, boolean complex) {
    Matrix identity = zeros(size, size, complex);
    for (int i = 0; i < size; i++) {
      identity.set(i, i, 1, 0);
    }
    return identity;
  }

  /** A real column vector. */
  public static Matrix vector(double... values) {
    return ofRowMajor(values.length, values, null);
  }

  /** A matrix from row-major parts; without {@code im} it is real. */
  public static Matrix ofRowMajor(int rows, double[] re, double @Nullable [] im) {
    if (rows <= 0 || re.length % rows != 0) {
      throw new IllegalArgumentException(re.length + " values do not fill " + rows + " rows");
    }
    if (im != null && im.length != re.length) {
      throw new IllegalArgumentException(
          "the real part has " + re.length + " values, the imaginary part " + im.length);
    }
    Matrix matrix = zeros(rows, re.length / rows, im != null);
    matrix.scatter(re, matrix.re);
    if (im != null) {
      matrix.scatter(im, matrix.im);
    }
    return matrix;
  }

  /** The parts side by side; complex if any of them is. */
  public static Matrix beside(int rows, List<Matrix> parts) {
    int columns = 0;
    boolean complex = false;
    for (Matrix part : parts) {
      columns += part.columns;
      complex |= part.complex;
    }
    Matrix joined = zeros(rows, columns, complex);
    int column = 0;
    for (Matrix part : parts) {
      joined.setBlock(0, column, part);
      column += part.columns;
    }
    return joined;
  }

  /** Some columns of the source as a complex matrix, or their real parts as a real one. */
  public static Matrix ofColumns(Matrix source, int first, int count, boolean complex) {
    Objects.checkFromIndexSize(first, count, source.columns);
    int from = first * source.stride;
    int to = from + count * source.stride;
    double[] im =
        !complex
            ? null
            : source.complex ? Arrays.copyOfRange(source.im, from, to) : new double[to - from];
    return new Matrix(source.rows, count, Arrays.copyOfRange(source.re, from, to), im);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public boolean isComplex() {
    return complex;
  }

  public double re(int row, int column) {
    return re[index(row, column)];
  }

  public double im(int row, int column) {
    int at = index(row, column);
    return complex ? im[at] : 0;
  }

  /** |entry|². */
  public double power(int row, int column) {
    int at = index(row, column);
    return complex ? re[at] * re[at] + im[at] * im[at] : re[at] * re[at];
  }

  /** Sets an entry; a real matrix drops the imaginary part. */
  public void set(int row, int column, double real, double imaginary) {
    int at = index(row, column);
    re[at] = real;
    if (complex) {
      im[at] = imaginary;
    }
  }

  public void add(int row, int column, double real, double imaginary) {
    set(row, column, re(row, column) + real, im(row, column) + imaginary);
  }

  public double[] rowMajorRe() {
    return gather(re);
  }

  public double[] rowMajorIm() {
    return complex ? gather(im) : new double[rows * columns];
  }

  public Matrix block(int row, int height, int column, int width) {
    Matrix block = zeros(height, width, complex);
    block.setBlock(0, 0, this, row, height, column, width);
    return block;
  }

  public Matrix rowRange(int first, int count) {
    return block(first, count, 0, columns);
  }

  public Matrix columnRange(int first, int count) {
    return ofColumns(this, first, count, complex);
  }

  public Matrix copy() {
    return columnRange(0, columns);
  }

  /** Overwrites the entries from ({@code row}, {@code column}) on with {@code source}. */
  public void setBlock(int row, int column, Matrix source) {
    setBlock(row, column, source, 0, source.rows, 0, source.columns);
  }

  /** Overwrites the entries from ({@code row}, {@code column}) on with a block of the source. */
  public void setBlock(
      int row, int column, Matrix source, int fromRow, int height, int fromColumn, int width) {
    Objects.checkFromIndexSize(row, height, rows);
    Objects.checkFromIndexSize(fromRow, height, source.rows);
    requireRoomFor(source);
    new Window(this, row, height, column, width)
        .copy(new Window(source, fromRow, height, fromColumn, width));
  }

  /**
   * Overwrites the entries from ({@code row}, 0) on with the adjoint of some rows of the source.
   * For the solver; not public API.
   */
  public void setAdjointOfRows(int row, Matrix source, int fromRow) {
    Objects.checkFromIndexSize(row, source.columns, rows);
    Objects.checkFromIndexSize(fromRow, columns, source.rows);
    requireRoomFor(source);
    for (int i = 0; i < source.columns; i++) {
      int from = fromRow + i * source.stride;
      for (int j = 0; j < columns; j++) {
        re[row + i + j * stride] = source.re[from + j];
      }
      for (int j = 0; j < columns && complex; j++) {
        im[row + i + j * stride] = source.complex ? -source.im[from + j] : 0;
      }
    }
  }

  public Matrix conjugate() {
    Matrix conjugate = copy();
    Kernels.BEST.scale(-1, conjugate.im, 0, im.length);
    return conjugate;
  }

  /** The conjugate transpose. */
  public Matrix adjoint() {
    Matrix adjoint = zeros(/* rows= */ columns, /* columns= */ rows, complex);
    adjoint.setAdjointOfRows(0, this, 0);
    return adjoint;
  }

  public Matrix scaled(double factor) {
    Matrix scaled = copy();
    scaled.scale(factor);
    return scaled;
  }

  public void scale(double factor) {
    Kernels.BEST.scale(factor, re, 0, re.length);
    Kernels.BEST.scale(factor, im, 0, im.length);
    if (!Double.isFinite(factor)) {
      new Window(this, rows, stride - rows, 0, columns).clear(); // 0 · ∞ is no padding.
    }
  }

  public Matrix withRowsScaled(double[] factors) {
    Matrix scaled = zeros(rows, columns, complex);
    for (int start = 0; start < re.length; start += stride) {
      for (int i = 0; i < rows; i++) {
        scaled.re[start + i] = factors[i] * re[start + i];
      }
      for (int i = 0; i < rows && complex; i++) {
        scaled.im[start + i] = factors[i] * im[start + i];
      }
    }
    return scaled;
  }

  /** For the solver; not public API. */
  public Matrix withColumnsScaled(double[] factors) {
    Matrix scaled = copy();
    for (int j = 0; j < columns; j++) {
      scaled.scaleColumn(j, factors[j]);
    }
    return scaled;
  }

  public Matrix minus(Matrix other) {
    requireSize("difference", rows == other.rows && columns == other.columns, other);
    Matrix difference = ofColumns(this, 0, columns, complex || other.complex);
    for (int i = 0; i < re.length; i++) {
      difference.re[i] -= other.re[i];
    }
    for (int i = 0; i < other.im.length; i++) {
      difference.im[i] -= other.im[i];
    }
    return difference;
  }

  /** A B. */
  public Matrix times(Matrix other) {
    Matrix product = zeros(rows, other.columns, complex || other.complex);
    product.addProduct(1, this, other);
    return product;
  }

  /** Aᴴ B. */
  public Matrix adjointTimes(Matrix other) {
    Matrix product = zeros(columns, other.columns, complex || other.complex);
    product.addAdjointProduct(1, this, other);
    return product;
  }

  /** Aᴴ A. */
  public Matrix gram() {
    return Products.gram(this);
  }

  /** Adds α A B. */
  public void addProduct(double alpha, Matrix a, Matrix b) {
    a.requireSize("product", a.columns == b.rows && a.rows == rows && b.columns == columns, b);
    Products.add(alpha, Window.of(a), Window.of(b), Window.of(this));
  }

  /** Adds α Aᴴ B. */
  public void addAdjointProduct(double alpha, Matrix a, Matrix b) {
    a.requireSize(
        "adjoint product", a.rows == b.rows && a.columns == rows && b.columns == columns, b);
    Products.addAdjoint(alpha, Window.of(a), Window.of(b), Window.of(this));
  }

  /** The sum of |entry|². */
  public double energy() {
    return Products.energy(this, 0, columns);
  }

  /** The sum of |entry|² in each column. */
  public double[] columnEnergies() {
    return Products.columnEnergies(this);
  }

  /** The sum of |entry|² over some rows. */
  public double rowEnergy(int first, int count) {
    double sum = 0;
    for (int j = 0; j < columns; j++) {
      for (int i = first; i < first + count; i++) {
        sum += power(i, j);
      }
    }
    return sum;
  }

  /** The sum of |entry|² in each row. */
  public double[] rowEnergies() {
    double[] energies = new double[stride];
    Kernels.BEST.addSquares(re, energies);
    Kernels.BEST.addSquares(im, energies);
    return rows == stride ? energies : Arrays.copyOf(energies, rows);
  }

  /** The Frobenius norm, free of overflow and underflow; NaN unless every entry is finite. */
  public double norm() {
    double energy = energy();
    if (energy > 1e-250 && energy < 1e250) {
      return Math.sqrt(energy);
    }
    double largest =
        DoubleStream.concat(Arrays.stream(re), Arrays.stream(im))
            .map(Math::abs)
            .reduce(0, Math::max);
    double unit = Math.max(largest, Double.MIN_NORMAL);
    return unit * Math.sqrt(scaled(1 / unit).energy());
  }

  @Override
  public String toString() {
    return rows + " × " + columns + (complex ? " complex" : " real");
  }

  /** What it takes on the heap, padding included. For the solver; not public API. */
  public long bytes() {
    return (long) Double.BYTES * re.length + (long) Double.BYTES * im.length;
  }

  void scaleColumn(int column, double factor) {
    Kernels.BEST.scale(factor, re, column * stride, stride);
    if (complex) {
      Kernels.BEST.scale(factor, im, column * stride, stride);
    }
  }

  /** A row past the last would be padding, which must stay zero, or the next column. */
  private int index(int row, int column) {
    return Objects.checkIndex(row, rows) + column * stride;
  }

  private void requireRoomFor(Matrix source) {
    if (source.complex && !complex) {
      throw new IllegalArgumentException("a real matrix cannot hold the entries of a complex one");
    }
  }

  private void requireSize(String operation, boolean fits, Matrix other) {
    if (!fits) {
      throw new IllegalArgumentException("no " + operation + " of " + this + " and " + other);
    }
  }

  private void scatter(double[] rowMajor, double[] part) {
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        part[i + j * stride] = rowMajor[i * columns + j];
      }
    }
  }

  private double[] gather(double[] part) {
    double[] rowMajor = new double[rows * columns];
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        rowMajor[i * columns + j] = part[i + j * stride];
      }
    }
    return rowMajor;
  }
}

package org.fbsbl.linalg;

/**
 * The real inner loops under every small product. Operands are column-major, and each column is
 * padded with zeros to a multiple of {@link #LANES}, so that no loop has a scalar tail.
 */
interface Kernels {
  /** Eight lanes were slower: operands are short, and JDK 17 sums a vector's lanes one by one. */
  int LANES = 4;

  boolean VECTORIZED = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  Kernels BEST = VECTORIZED ? new VectorKernels() : new PlainKernels();

  /** A matrix inside an array. Only the B of {@link #addProduct} may have a step other than 1. */
  record Panel(double[] values, int offset, int step, int stride) {
    int index(int row, int column) {
      return offset + row * step + column * stride;
    }

    Panel transposed() {
      return new Panel(values, offset, /* step= */ stride, /* stride= */ step);
    }
  }

  static int padded(int length) {
    return (length + LANES - 1) & -LANES;
  }

  /** C += α A B, where A is m × k, B is k × n, and m is padded. */
  void addProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c);

  /** C += α Aᵀ B, where A is k × m, B is k × n, and k is padded. */
  void addTransposedProduct(int m, int n, int k, double alpha, Panel a, Panel b, Panel c);

  /** (x, y) ← (c x − s y, s x + c y), for two stretches of a padded length. */
  void rotate(int length, double c, double s, double[] x, int from, double[] y, int to);

  void scale(double factor, double[] values, int from, int paddedLength);

  double dot(int paddedLength, double[] x, int from, double[] y, int to);

  /** Multiplies a column, from some place on, entry by entry with another one. */
  void multiply(double[] byRe, double[] byIm, double[] re, double[] im, int from);

  /** Phases in {@code re} become their cosines, and {@code im} gets their sines. */
  void phasors(double[] re, double[] im);

  /** Adds the squares of a matrix's entries to the sums of its padded rows. */
  void addSquares(double[] columns, double[] sums);
}

package org.fbsbl.linalg;

/** The operator of a matrix in memory. */
public record StoredOperator(Matrix matrix) implements Operator {
  /** BLAS first repacks the whole matrix, which only so many columns of Y repay. */
  private static final int WIDE = 8;

  @Override
  public int rows() {
    return matrix.rows();
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public boolean isComplex() {
    return matrix.isComplex();
  }

  @Override
  public Matrix columnRange(int first, int count) {
    return matrix.columnRange(first, count);
  }

  @Override
  public Matrix adjointTimes(Matrix y) {
    return y.columns() < WIDE ? matrix.adjointTimes(y) : Blas.adjointTimes(matrix, y);
  }
}

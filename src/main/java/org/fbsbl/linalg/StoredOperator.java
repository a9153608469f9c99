package org.fbsbl.linalg;

import org.jspecify.annotations.Nullable;

/** The operator of a matrix in memory. */
public final class StoredOperator implements Operator {
  private static final long serialVersionUID = 1;

  /** BLAS first repacks the whole matrix, which only so many columns of Y repay. */
  private static final int WIDE = 8;

  private final Matrix matrix;

  /** The matrix over the norm of a typical column. */
  private transient volatile @Nullable Scaled bank;

  private record Scaled(BeamBank beams, double unit) {}

  public StoredOperator(Matrix matrix) {
    this.matrix = matrix;
  }

  @Override
  public Matrix matrix() {
    return matrix;
  }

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

  @Override
  public double[] beams(Matrix y) {
    if (!isComplex()) {
      return adjointTimes(y).rowEnergies();
    }
    Scaled scaled = bank;
    if (scaled == null) {
      double unit = matrix.norm() / Math.sqrt(columns()) + Double.MIN_NORMAL;
      scaled = new Scaled(new BeamBank(matrix.scaled(1 / unit)), unit);
      bank = scaled;
    }
    double norm = y.norm() + Double.MIN_NORMAL;
    float[] shares = scaled.beams().energies(y, 0, y.columns(), 1 / norm);
    double whole = Math.pow(norm * scaled.unit(), 2);
    double[] energies = new double[columns()];
    for (int g = 0; g < energies.length; g++) {
      energies[g] = whole * shares[g];
    }
    return energies;
  }
}

package org.fbsbl.linalg;

import java.io.Serializable;
import java.util.Optional;

/** A matrix that is known by what it does, and need not be stored. */
public interface Operator extends Serializable {
  int rows();

  int columns();

  boolean isComplex();

  /** Some of its columns, as a new matrix. */
  Matrix columnRange(int first, int count);

  /** Aᴴ Y. */
  Matrix adjointTimes(Matrix y);

  /** The energy in each row of Aᴴ Y, to six digits of the largest. */
  double[] beams(Matrix y);

  /** The same for each column of Y alone, one after the other. */
  default double[] beamsOfEach(Matrix y) {
    double[] energies = new double[columns() * y.columns()];
    for (int j = 0; j < y.columns(); j++) {
      System.arraycopy(beams(y.columnRange(j, 1)), 0, energies, j * columns(), columns());
    }
    return energies;
  }

  /** All of it, which the caller must not change. */
  Matrix matrix();

  /** The operator with unit columns, if it need not be stored for that. */
  default Optional<Operator> normalized() {
    return Optional.empty();
  }

  default double columnNorm(int column) {
    return columnRange(column, 1).norm();
  }
}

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

  /** The energy in each row of Aᴴ Y. */
  default double[] beams(Matrix y) {
    return adjointTimes(y).rowEnergies();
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

package org.fbsbl.model;

import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * A matrix as a table holds it: row-major, and with a shape that the model supplies.
 *
 * @param name the columns' name without _re or _im
 * @param lists how many lists it came in, or 0 if it came as one flat list
 */
public record FlatMatrix(String name, double[] re, double @Nullable [] im, int lists) {
  public FlatMatrix {
    if (re.length == 0) {
      throw new IllegalArgumentException(name + "_re is empty: expected values, got 0");
    }
    if (im != null && im.length != re.length) {
      throw new IllegalArgumentException(
          name
              + "_im has "
              + im.length
              + " values, expected "
              + re.length
              + " as in "
              + name
              + "_re");
    }
  }

  public static FlatMatrix of(String name, Matrix matrix) {
    return new FlatMatrix(
        name, matrix.rowMajorRe(), matrix.isComplex() ? matrix.rowMajorIm() : null, 0);
  }

  public Matrix withRows(int rows) {
    if (lists != 0 && lists != rows) {
      throw new IllegalArgumentException(
          name + "_re has " + lists + " lists, expected " + rows + ", one for each row");
    }
    if (re.length % rows != 0) {
      throw new IllegalArgumentException(
          name + "_re has " + re.length + " values, expected a multiple of the " + rows + " rows");
    }
    Matrix matrix = Matrix.ofRowMajor(rows, re, im);
    if (!Double.isFinite(matrix.norm())) {
      requireFinite(name + "_re", re);
      requireFinite(name + "_im", im == null ? re : im);
    }
    return matrix;
  }

  public Matrix withShape(int rows, int columns) {
    if (re.length != (long) rows * columns) {
      throw new IllegalArgumentException(
          name
              + "_re has "
              + re.length
              + " values, expected "
              + (long) rows * columns
              + " ("
              + rows
              + " × "
              + columns
              + ")");
    }
    return withRows(rows);
  }

  /** ‖X̂ − X‖² / ‖X‖² with these values as X, which a truth of zeros does not have. */
  public @Nullable Double nmseOf(Matrix estimate) {
    Matrix exact = withShape(estimate.rows(), estimate.columns());
    double norm = exact.norm();
    return norm == 0 ? null : Math.pow(estimate.minus(exact).norm() / norm, 2);
  }

  private static void requireFinite(String column, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new IllegalArgumentException(
            column + " holds " + values[i] + " at index " + i + ", expected a finite number");
      }
    }
  }
}

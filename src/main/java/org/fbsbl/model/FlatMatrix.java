package org.fbsbl.model;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Observation;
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
    return shaped(rows, value -> !Double.isFinite(value));
  }

  /** The same, but NaN may stand for a sample that is missing. */
  public Matrix withGaps(int rows) {
    return shaped(rows, Double::isInfinite);
  }

  /** The same with zeros for the missing samples, for a rough look at a frame. */
  public Matrix withGapsZeroed(int rows) {
    return Observation.skippingNan(withGaps(rows)).data();
  }

  /** Says where the first missing sample lies. */
  public Optional<String> firstGap() {
    return first(Double::isNaN, gap -> "NaN or null");
  }

  private Matrix shaped(int rows, DoublePredicate refused) {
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
      Optional<String> bad = first(refused, Double::toString);
      if (bad.isPresent()) {
        throw new IllegalArgumentException(bad.get() + ", expected a finite number");
      }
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

  /** Says where the first value of some kind lies. */
  private Optional<String> first(DoublePredicate kind, DoubleFunction<String> word) {
    for (int i = 0; i < re.length; i++) {
      if (kind.test(re[i])) {
        return Optional.of(name + "_re holds " + word.apply(re[i]) + " at index " + i);
      }
      if (im != null && kind.test(im[i])) {
        return Optional.of(name + "_im holds " + word.apply(im[i]) + " at index " + i);
      }
    }
    return Optional.empty();
  }
}

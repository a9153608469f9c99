package org.fbsbl.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * B ⊗ A, which is never stored: a beam is a product with B, and then one with A. The columns of A
 * have one norm.
 */
public record KroneckerOperator(Operator fast, Matrix slow) implements Operator {
  /** b ⊗ a for every pair of their columns, those of a running fastest. */
  public static Matrix stacked(Matrix a, Matrix b) {
    Matrix product = Matrix.zeros(a.rows * b.rows, a.columns * b.columns, true);
    for (int column = 0; column < product.columns; column++) {
      int from = column % a.columns * a.stride;
      for (int m = 0; m < b.rows; m++) {
        double re = b.re(m, column / a.columns);
        double im = b.im(m, column / a.columns);
        int to = column * product.stride + m * a.rows;
        for (int n = 0; n < a.rows; n++) {
          double imaginary = a.complex ? a.im[from + n] : 0;
          product.re[to + n] = re * a.re[from + n] - im * imaginary;
          product.im[to + n] = re * imaginary + im * a.re[from + n];
        }
      }
    }
    return product;
  }

  /** The same entries, column by column, in columns of another length. */
  public static Matrix reshaped(Matrix source, int rows) {
    int length = Math.min(rows, source.rows);
    Matrix shaped = Matrix.zeros(rows, source.rows * source.columns / rows, source.complex);
    for (int at = 0; at < rows * shaped.columns; at += length) {
      shaped.setBlock(at % rows, at / rows, source, at % source.rows, length, at / source.rows, 1);
    }
    return shaped;
  }

  @Override
  public int rows() {
    return fast.rows() * slow.rows;
  }

  @Override
  public int columns() {
    return fast.columns() * slow.columns;
  }

  @Override
  public boolean isComplex() {
    return true;
  }

  @Override
  public Matrix columnRange(int first, int count) {
    return Matrix.beside(
        rows(),
        IntStream.range(first, first + count)
            .mapToObj(
                j ->
                    stacked(
                        fast.columnRange(j % fast.columns(), 1),
                        slow.columnRange(j / fast.columns(), 1)))
            .toList());
  }

  @Override
  public Matrix adjointTimes(Matrix y) {
    return Matrix.beside(
        columns(),
        IntStream.range(0, y.columns)
            .mapToObj(j -> reshaped(fast.adjointTimes(steered(y, j)), columns()))
            .toList());
  }

  @Override
  public double[] beams(Matrix y) {
    return IntStream.range(0, y.columns)
        .mapToObj(j -> fast.beamsOfEach(steered(y, j)))
        .reduce(MathArrays::ebeAdd)
        .orElseGet(() -> new double[columns()]);
  }

  @Override
  public Matrix matrix() {
    return stacked(fast.matrix(), slow);
  }

  @Override
  public Optional<Operator> normalized() {
    double norm = fast.columnNorm(0);
    double[] factors =
        Arrays.stream(slow.columnEnergies())
            .map(energy -> 1 / (norm * Math.sqrt(energy)))
            .toArray();
    return Optional.of(new KroneckerOperator(fast, slow.withColumnsScaled(factors)));
  }

  private Matrix steered(Matrix y, int column) {
    return reshaped(y.columnRange(column, 1), fast.rows()).times(slow.conjugate());
  }
}

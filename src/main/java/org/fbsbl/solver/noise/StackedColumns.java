package org.fbsbl.solver.noise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;

/**
 * The noise of a frame whose columns are stacked into one: each has the same shape down its rows,
 * and a weight of its own.
 *
 * @param weights 0 for a column that is left out
 */
public record StackedColumns(NoiseShape down, int rows, double[] weights) implements NoiseShape {
  public static NoiseShape of(NoiseShape down, int rows, double[] weights) {
    return down.isWhite() && Arrays.stream(weights).allMatch(weight -> weight == 1)
        ? down
        : new StackedColumns(down, rows, weights);
  }

  @Override
  public Matrix whiten(Matrix columns) {
    Matrix whitened = down.whiten(KroneckerOperator.reshaped(columns, rows));
    return across(whitened.rows())
        .whiten(KroneckerOperator.reshaped(whitened, whitened.rows() * weights.length));
  }

  @Override
  public Matrix adjointTimes(Matrix whitened) {
    int height =
        whitened.rows() / (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    Matrix columns = KroneckerOperator.reshaped(across(height).adjointTimes(whitened), height);
    return KroneckerOperator.reshaped(down.adjointTimes(columns), rows * weights.length);
  }

  @Override
  public boolean isComplex() {
    return down.isComplex();
  }

  /** The weights, for stacked columns of some height. */
  public NoiseShape across(int height) {
    if (Arrays.stream(weights).allMatch(weight -> weight == 1)) {
      return NoiseShape.white();
    }
    int[] kept =
        IntStream.range(0, height * weights.length)
            .filter(row -> weights[row / height] > 0)
            .toArray();
    return new WeightedRows(
        height * weights.length,
        kept,
        Arrays.stream(kept).mapToDouble(row -> weights[row / height]).toArray());
  }
}

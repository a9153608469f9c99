package org.fbsbl.solver.noise;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
    List<Matrix> parts =
        Arrays.stream(kept())
            .mapToObj(j -> down.whiten(columns.rowRange(j * rows, rows)).scaled(weights[j]))
            .toList();
    int height = parts.get(0).rows();
    Matrix whitened =
        Matrix.zeros(height * parts.size(), columns.columns(), parts.get(0).isComplex());
    for (int i = 0; i < parts.size(); i++) {
      whitened.setBlock(i * height, 0, parts.get(i));
    }
    return whitened;
  }

  @Override
  public Matrix adjointTimes(Matrix whitened) {
    int[] kept = kept();
    int height = whitened.rows() / kept.length;
    Matrix columns =
        Matrix.zeros(
            rows * weights.length, whitened.columns(), whitened.isComplex() || isComplex());
    for (int i = 0; i < kept.length; i++) {
      columns.setBlock(
          kept[i] * rows,
          0,
          down.adjointTimes(whitened.rowRange(i * height, height)).scaled(weights[kept[i]]));
    }
    return columns;
  }

  @Override
  public boolean isComplex() {
    return down.isComplex();
  }

  private int[] kept() {
    return IntStream.range(0, weights.length).filter(j -> weights[j] > 0).toArray();
  }
}

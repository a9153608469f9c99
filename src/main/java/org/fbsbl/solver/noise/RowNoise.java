package org.fbsbl.solver.noise;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.NoiseModel;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of the noise across a frame's rows.
 *
 * @param dropped the rows that are left out, which the caller must not change
 * @param variances of every row, relative to a typical one; null if they are equal
 * @param baseline whether each column holds an unknown constant
 */
public record RowNoise(
    int rows,
    BitSet dropped,
    double @Nullable [] variances,
    @Nullable RowCorrelation correlation,
    boolean baseline) {
  public static RowNoise white(int rows) {
    return new RowNoise(rows, new BitSet(), null, null, false);
  }

  /** From a covariance of any scale. */
  public static RowNoise given(Matrix covariance) {
    double[] diagonal =
        IntStream.range(0, covariance.rows()).mapToDouble(n -> covariance.re(n, n)).toArray();
    double[] weights = Arrays.stream(diagonal).map(variance -> 1 / Math.sqrt(variance)).toArray();
    Matrix correlation = covariance.withRowsScaled(weights).adjoint().withRowsScaled(weights);
    return white(diagonal.length)
        .withVariances(MathArrays.scale(1 / StatUtils.percentile(diagonal, 50), diagonal))
        .withCorrelation(new RowCorrelation.Dense(correlation));
  }

  public RowNoise withDropped(BitSet other) {
    return new RowNoise(rows, other, variances, correlation, baseline);
  }

  public RowNoise withVariances(double @Nullable [] other) {
    return new RowNoise(rows, dropped, other, correlation, baseline);
  }

  public RowNoise withCorrelation(@Nullable RowCorrelation other) {
    return new RowNoise(rows, dropped, variances, other, baseline);
  }

  public RowNoise withBaseline(boolean present) {
    return new RowNoise(rows, dropped, variances, correlation, present);
  }

  public boolean isWhite() {
    return dropped.isEmpty() && variances == null && correlation == null && !baseline;
  }

  /** What the user is told of the noise. */
  public NoiseModel name(NoiseModel asked) {
    return asked != NoiseModel.AUTO
        ? asked
        : correlation != null
            ? NoiseModel.DIFFUSE
            : variances != null ? NoiseModel.UNEQUAL : NoiseModel.WHITE;
  }

  public double variance(int row) {
    return variances == null ? 1 : variances[row];
  }

  public int[] kept() {
    int[] kept = new int[rows - dropped.cardinality()];
    for (int i = 0, row = dropped.nextClearBit(0);
        i < kept.length;
        row = dropped.nextClearBit(row + 1)) {
      kept[i++] = row;
    }
    return kept;
  }

  /** The part of the {@link #shape} that keeps the rows apart. */
  public NoiseShape weighting() {
    if (dropped.isEmpty() && variances == null) {
      return NoiseShape.white();
    }
    int[] kept = kept();
    return new WeightedRows(
        rows, kept, Arrays.stream(kept).mapToDouble(row -> 1 / Math.sqrt(variance(row))).toArray());
  }

  public NoiseShape shape() {
    NoiseShape shape = correlation == null ? weighting() : weighting().then(correlation.on(kept()));
    return baseline ? shape.then(new Projection(shape.whiten(ones(rows)))) : shape;
  }

  public static Matrix ones(int rows) {
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return Matrix.vector(ones);
  }
}

package org.fbsbl.solver.noise;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.LogProduct;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** How the noise of one row is correlated with that of the others. */
public interface RowCorrelation {
  /** The shape on some of the rows. */
  NoiseShape on(int[] kept);

  /** C on those rows. */
  Matrix matrix(int[] kept);

  /** Any Hermitian positive definite C with a diagonal near 1. */
  final class Dense implements RowCorrelation {
    private final Matrix all;
    private volatile @Nullable NoiseShape onAll;

    public Dense(Matrix all) {
      this.all = all;
    }

    /**
     * (1 − β) I + β Γ: a field of coherence Γ that makes up the share β, and the sensors' own
     * noise.
     */
    public static Dense mixing(Matrix coherence, double share) {
      Matrix mixed = coherence.scaled(share);
      for (int n = 0; n < mixed.rows(); n++) {
        mixed.add(n, n, 1 - share, 0);
      }
      return new Dense(mixed);
    }

    @Override
    public NoiseShape on(int[] kept) {
      NoiseShape shape = kept.length == all.rows() ? onAll : null;
      if (shape == null) {
        shape = new Factored(InverseFactor.of(matrix(kept), 1e-12), all.isComplex());
        if (kept.length == all.rows()) {
          onAll = shape;
        }
      }
      return shape;
    }

    @Override
    public Matrix matrix(int[] kept) {
      if (kept.length == all.rows()) {
        return all;
      }
      NoiseShape choice =
          new WeightedRows(
              all.rows(), kept, DoubleStream.generate(() -> 1).limit(kept.length).toArray());
      return choice.whiten(choice.whiten(all).adjoint());
    }

    private record Factored(InverseFactor factor, boolean isComplex) implements NoiseShape {
      @Override
      public Matrix whiten(Matrix columns) {
        return factor.whiten(columns);
      }

      @Override
      public Matrix adjointTimes(Matrix whitened) {
        return factor.times(whitened);
      }

      @Override
      public double logDeterminant() {
        return factor.logDeterminant();
      }
    }
  }

  /** C[m, n] = β^|m − n|, whose W takes from each row what the one before it predicts. */
  record Neighbours(double coefficient) implements RowCorrelation {
    @Override
    public NoiseShape on(int[] kept) {
      double[] links = new double[kept.length];
      double[] gains = new double[kept.length];
      Arrays.setAll(links, i -> i == 0 ? 0 : FastMath.pow(coefficient, kept[i] - kept[i - 1]));
      Arrays.setAll(gains, i -> 1 / Math.sqrt(1 - links[i] * links[i]));
      return new Bidiagonal(links, gains);
    }

    @Override
    public Matrix matrix(int[] kept) {
      double[] powers =
          IntStream.rangeClosed(0, kept[kept.length - 1])
              .mapToDouble(lag -> FastMath.pow(coefficient, lag))
              .toArray();
      Matrix matrix = Matrix.zeros(kept.length, kept.length, false);
      for (int j = 0; j < kept.length; j++) {
        for (int i = 0; i < kept.length; i++) {
          matrix.set(i, j, powers[Math.abs(kept[i] - kept[j])], 0);
        }
      }
      return matrix;
    }

    private record Bidiagonal(double[] links, double[] gains) implements NoiseShape {
      @Override
      public Matrix whiten(Matrix columns) {
        Matrix whitened = columns.withRowsScaled(gains);
        for (int j = 0; j < columns.columns(); j++) {
          for (int i = 1; i < links.length; i++) {
            double factor = -links[i] * gains[i];
            whitened.add(i, j, factor * columns.re(i - 1, j), factor * columns.im(i - 1, j));
          }
        }
        return whitened;
      }

      @Override
      public Matrix adjointTimes(Matrix whitened) {
        Matrix columns = whitened.withRowsScaled(gains);
        for (int j = 0; j < columns.columns(); j++) {
          for (int i = 1; i < links.length; i++) {
            columns.add(i - 1, j, -links[i] * columns.re(i, j), -links[i] * columns.im(i, j));
          }
        }
        return columns;
      }

      @Override
      public double logDeterminant() {
        LogProduct product = new LogProduct();
        Arrays.stream(gains).forEach(product::times);
        return -2 * product.log();
      }
    }
  }
}

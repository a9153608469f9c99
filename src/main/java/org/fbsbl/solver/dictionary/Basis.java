package org.fbsbl.solver.dictionary;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;
import org.fbsbl.linalg.StoredOperator;
import org.fbsbl.solver.Correlation;

/**
 * A dictionary as the solvers use it: Ψᵢ = Φᵢ Tᵢ / sᵢ. Tᵢ absorbs the block's correlation, so that
 * its weights are independent, and then makes its columns orthogonal, which that prior does not
 * notice. sᵢ gives the columns unit mean energy.
 */
public final class Basis {
  /** Below this share of a block's energy, a direction is rounding error. */
  public static final double NULL_POWER = 1e-13;

  private final int[] offsets;
  private final Operator operator;
  private final Matrix[] transforms;
  private final double[] scales;
  private final double typicalScale;
  private final double[] powers;
  private final GramCache gram;

  Basis(Operator phi, int[] offsets, Correlation correlation) {
    this.offsets = offsets;
    transforms = new Matrix[blocks()];
    scales = new double[blocks()];
    powers = new double[phi.columns()];
    gram = new GramCache(blocks(), GramCache.USUAL_BYTES, block -> GramColumns.of(this, block));
    Map<Integer, Matrix> roots = new HashMap<>();
    Arrays.setAll(
        transforms,
        block ->
            roots.computeIfAbsent(size(block), size -> Covariance.of(correlation, size).root()));
    Optional<Operator> normalized = phi.normalized().filter(unit -> blocks() == phi.columns());
    if (normalized.isPresent()) {
      operator = normalized.get();
      typicalScale = phi.columnNorm(0);
      Arrays.fill(scales, typicalScale);
      Arrays.fill(powers, 1);
    } else {
      Matrix columns =
          Matrix.zeros(
              phi.rows(),
              phi.columns(),
              phi.isComplex() || roots.values().stream().anyMatch(Matrix::isComplex));
      for (int block = 0; block < blocks(); block++) {
        normalize(block, phi.columnRange(start(block), size(block)), columns);
      }
      operator = new StoredOperator(columns);
      typicalScale = phi.matrix().norm() / Math.sqrt(phi.columns());
    }
  }

  private void normalize(int block, Matrix raw, Matrix columns) {
    int start = start(block);
    int size = size(block);
    Matrix whitened = raw.times(transforms[block]);
    scales[block] = whitened.norm() / Math.sqrt(size);
    if (scales[block] < Double.MIN_NORMAL) {
      scales[block] = 1;
      return;
    }
    Matrix unit = whitened.scaled(1 / scales[block]);
    Eigen eigen = Eigen.of(unit.adjointTimes(unit));
    Matrix axes = eigen.rotated().adjoint();
    Matrix orthogonal = unit.times(axes);
    transforms[block] = size == 1 ? transforms[block] : transforms[block].times(axes);
    for (int i = 0; i < size; i++) {
      if (eigen.values()[i] > NULL_POWER * size) {
        powers[start + i] = eigen.values()[i];
        columns.setBlock(0, start + i, orthogonal, 0, columns.rows(), i, 1);
      }
    }
  }

  public int rows() {
    return operator.rows();
  }

  public int blocks() {
    return offsets.length - 1;
  }

  public int start(int block) {
    return offsets[block];
  }

  public int size(int block) {
    return offsets[block + 1] - offsets[block];
  }

  /** Ψ. */
  public Operator operator() {
    return operator;
  }

  /** Ψᵢ. */
  public Matrix columns(int block) {
    return operator.columnRange(start(block), size(block));
  }

  /** Tᵢ. */
  public Matrix transform(int block) {
    return transforms[block];
  }

  /** sᵢ. */
  public double scale(int block) {
    return scales[block];
  }

  public double typicalScale() {
    return typicalScale;
  }

  public double[] powers() {
    return powers;
  }

  /** The energy of one column of Ψ. */
  public double power(int column) {
    return powers[column];
  }

  /** Ψᴴ Ψᵢ. */
  public GramColumns gram(int block) {
    return gram.get(block);
  }

  /** How many of a block's columns are not zero. */
  public int rank(int block) {
    int rank = 0;
    for (int column = start(block); column < start(block + 1); column++) {
      rank += powers[column] > 0 ? 1 : 0;
    }
    return rank;
  }
}

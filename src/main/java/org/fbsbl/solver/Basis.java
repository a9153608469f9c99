package org.fbsbl.solver;

import java.util.HashMap;
import java.util.Map;
import org.fbsbl.linalg.Blas;
import org.fbsbl.linalg.Eigen;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Periodogram;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary as the solvers use it: Ψᵢ = Φᵢ Tᵢ / sᵢ. Tᵢ absorbs the block's correlation, so that
 * its weights are independent, and then makes its columns orthogonal, which that prior does not
 * notice. sᵢ gives the columns unit mean energy.
 */
final class Basis {
  /** Below this share of a block's energy, a direction is rounding error. */
  static final double NULL_POWER = 1e-13;

  private final Dictionary dictionary;
  private final Matrix columns;
  private final Matrix[] transforms;
  private final double[] scales;
  private final double typicalScale;
  private final @Nullable Periodogram periodogram;
  private final double[] powers;
  private final GramCache gram;

  Basis(Dictionary dictionary) {
    this.dictionary = dictionary;
    transforms = new Matrix[dictionary.blocks()];
    scales = new double[dictionary.blocks()];
    powers = new double[dictionary.columns()];
    gram =
        new GramCache(
            dictionary.blocks(), GramCache.USUAL_BYTES, block -> GramColumns.of(this, block));
    Map<Integer, Matrix> roots = new HashMap<>();
    boolean complex = dictionary.matrix().isComplex();
    for (int block = 0; block < dictionary.blocks(); block++) {
      transforms[block] =
          roots.computeIfAbsent(
              dictionary.blockSize(block),
              size -> Covariance.of(dictionary.blockCorrelation(), size).root());
      complex |= transforms[block].isComplex();
    }
    columns = Matrix.zeros(dictionary.rows(), dictionary.columns(), complex);
    for (int block = 0; block < dictionary.blocks(); block++) {
      normalize(block);
    }
    Continuum continuum = dictionary.continuum();
    periodogram =
        continuum == null
            ? null
            : continuum
                .bins()
                .map(bins -> new Periodogram(columns(0), bins, blocks()))
                .orElse(null);
    typicalScale = dictionary.matrix().norm() / Math.sqrt(dictionary.columns());
  }

  private void normalize(int block) {
    int start = start(block);
    int size = size(block);
    Matrix whitened = dictionary.matrix().columnRange(start, size).times(transforms[block]);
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
        columns.setBlock(0, start + i, orthogonal, 0, rows(), i, 1);
      }
    }
  }

  int rows() {
    return columns.rows();
  }

  int blocks() {
    return scales.length;
  }

  int start(int block) {
    return dictionary.blockStart(block);
  }

  int size(int block) {
    return dictionary.blockSize(block);
  }

  /** Ψ. */
  Matrix columns() {
    return columns;
  }

  /** Ψᵢ. */
  Matrix columns(int block) {
    return columns.columnRange(start(block), size(block));
  }

  /** Tᵢ. */
  Matrix transform(int block) {
    return transforms[block];
  }

  /** sᵢ. */
  double scale(int block) {
    return scales[block];
  }

  double typicalScale() {
    return typicalScale;
  }

  /** The energy of one column of Ψ. */
  double power(int column) {
    return powers[column];
  }

  /** Ψᴴ Y. */
  Matrix matchedFilter(Matrix data) {
    return Blas.adjointTimes(columns, data);
  }

  /** The energy in each row of Ψᴴ Y. */
  double[] beamform(Matrix data) {
    if (periodogram != null) {
      return periodogram.energies(data);
    }
    // BLAS first repacks all of Ψ, which only a wide Y repays.
    return (data.columns() < 8 ? columns.adjointTimes(data) : matchedFilter(data)).rowEnergies();
  }

  /** Ψᴴ Ψᵢ. */
  GramColumns gram(int block) {
    return gram.get(block);
  }
}

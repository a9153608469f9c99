package org.fbsbl.model.doa;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Continuum;

/** The least-squares fit of a frame by sources at given positions, seen through given gains. */
final class SourceFit {
  /** Relative to a Gram matrix's trace. It lets two sources lie in one place. */
  private static final double RIDGE = 1e-10;

  /** Gauss–Newton steps from the solver's positions, which are close already. */
  private static final int REFINEMENTS = 3;

  /**
   * A source has to explain this share of a frame's energy. Errors of 10° scatter 3% of it into
   * ghosts, which would take up the very errors that are sought.
   */
  private static final double LEAST_SHARE = 0.05;

  private final Continuum continuum;
  private final Matrix gains;
  private final Matrix y;
  private final List<double[]> positions;
  private final Matrix basis;
  private final Matrix amplitudes;
  private final Matrix residual;

  SourceFit(Continuum continuum, Matrix gains, Matrix y, List<double[]> positions) {
    this.continuum = continuum;
    this.gains = gains;
    this.y = y;
    this.positions = positions;
    Matrix columns = Gains.applied(gains, continuum.manifold().responses(positions));
    InverseFactor factor = factor(columns);
    basis = factor.whiten(columns.adjoint()).adjoint();
    amplitudes = factor.times(basis.adjointTimes(y));
    residual = outside(y);
  }

  /** The fit by the first candidate and those others that matter, each moved to its best place. */
  static SourceFit ofStrong(
      Continuum continuum, Matrix gains, Matrix y, List<double[]> candidates) {
    SourceFit fit = new SourceFit(continuum, gains, y, candidates.subList(0, 1)).refined();
    for (int i = 1; i < candidates.size() && fit.positions.size() + 1 < y.rows(); i++) {
      List<double[]> more = new ArrayList<>(fit.positions);
      more.add(candidates.get(i));
      SourceFit larger = fit.at(more).refined();
      if (fit.residual.energy() - larger.residual.energy() > LEAST_SHARE * y.energy()) {
        fit = larger;
      }
    }
    return fit;
  }

  int sources() {
    return positions.size();
  }

  Matrix residual() {
    return residual;
  }

  /** The same sources, with each snapshot scaled by a factor. */
  SourceFit withColumnsScaled(double[] factors) {
    return new SourceFit(
        continuum, gains, y.adjoint().withRowsScaled(factors).adjoint(), positions);
  }

  /** What reaches the sensors, before their gains. */
  Matrix wavefield() {
    return continuum.manifold().responses(positions).times(amplitudes);
  }

  /** The part of some columns that the sources' amplitudes cannot take up. */
  Matrix outside(Matrix columns) {
    return columns.minus(basis.times(basis.adjointTimes(columns)));
  }

  /**
   * For each coordinate of each source, how the fitted frame changes with its position, beyond the
   * amplitudes.
   */
  List<Matrix> tangents() {
    List<Matrix> tangents = new ArrayList<>();
    for (int k = 0; k < positions.size(); k++) {
      double[] position = positions.get(k);
      Matrix slope =
          Gains.applied(
              gains,
              continuum.manifold().jacobian(position, continuum.manifold().response(position)));
      for (int i = 0; i < slope.columns(); i++) {
        tangents.add(outside(slope.columnRange(i, 1)).times(amplitudes.rowRange(k, 1)));
      }
    }
    return tangents;
  }

  /** Complex matrices as real columns, each with its real parts above its imaginary ones. */
  static Matrix stacked(List<Matrix> matrices) {
    int size = matrices.get(0).rows() * matrices.get(0).columns();
    Matrix columns = Matrix.zeros(2 * size, matrices.size(), false);
    for (int k = 0; k < matrices.size(); k++) {
      columns.setBlock(0, k, Matrix.vector(matrices.get(k).rowMajorRe()));
      columns.setBlock(size, k, Matrix.vector(matrices.get(k).rowMajorIm()));
    }
    return columns;
  }

  static InverseFactor factor(Matrix columns) {
    return InverseFactor.of(columns.gram(), RIDGE * columns.energy() + Double.MIN_NORMAL);
  }

  private SourceFit refined() {
    SourceFit fit = this;
    for (int round = 0; round < REFINEMENTS; round++) {
      SourceFit moved = fit.moved();
      if (!(moved.residual.energy() < fit.residual.energy())) {
        break;
      }
      fit = moved;
    }
    return fit;
  }

  private SourceFit moved() {
    Matrix tangents = stacked(tangents());
    InverseFactor factor = factor(tangents);
    Matrix step = factor.times(factor.whiten(tangents.adjointTimes(stacked(List.of(residual)))));
    int size = positions.get(0).length;
    return at(
        IntStream.range(0, positions.size())
            .mapToObj(
                k -> continuum.move(positions.get(k), step.rowRange(k * size, size).rowMajorRe()))
            .toList());
  }

  private SourceFit at(List<double[]> others) {
    return new SourceFit(continuum, gains, y, others);
  }
}

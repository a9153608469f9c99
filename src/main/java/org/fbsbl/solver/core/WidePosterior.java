package org.fbsbl.solver.core;

import java.util.Arrays;
import java.util.List;
import org.fbsbl.linalg.Blas;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;

/**
 * The posterior through the N × N covariance C = I + Ψ diag(1/α) Ψᴴ, which is the smaller matrix
 * when the support has more columns than the frame has rows.
 */
final class WidePosterior implements Posterior {
  private final Support support;
  private final double[] ridges;
  private final List<Lane> lanes;
  private final Matrix[] whitenedColumns;
  private final Matrix[] residuals;
  private final Matrix[] weights;
  private final double[][] seen; // ψᴴ C⁻¹ ψ, by lane and column
  private double misfit;
  private double complexity;

  WidePosterior(Support support, double[] ridges) {
    this.support = support;
    this.ridges = ridges;
    lanes = support.problem().lanes();
    whitenedColumns = new Matrix[lanes.size()];
    residuals = new Matrix[lanes.size()];
    weights = new Matrix[lanes.size()];
    seen = new double[lanes.size()][];
    double[] deviations = Arrays.stream(ridges).map(ridge -> 1 / Math.sqrt(ridge)).toArray();
    Matrix root = support.adjoint().withRowsScaled(support.perColumn(deviations, 1));
    Matrix signal = Blas.gram(root);
    for (int lane = 0; lane < lanes.size(); lane++) {
      solve(lane, InverseFactor.of(signal.scaled(lanes.get(lane).variance()), 1));
    }
  }

  private void solve(int lane, InverseFactor factor) {
    Lane columns = lanes.get(lane);
    double[] variances =
        support.perColumn(
            Arrays.stream(ridges).map(ridge -> 1 / ridge).toArray(), columns.variance());
    Matrix whitened = factor.whiten(columns.data());
    whitenedColumns[lane] = factor.whiten(support.columns());
    residuals[lane] = factor.times(whitened);
    weights[lane] = whitenedColumns[lane].adjointTimes(whitened).withRowsScaled(variances);
    misfit += whitened.energy();
    complexity += columns.snapshots() * factor.logDeterminant();
    seen[lane] = whitenedColumns[lane].columnEnergies();
  }

  @Override
  public Support support() {
    return support;
  }

  @Override
  public double ridge(int member) {
    return ridges[member];
  }

  @Override
  public Matrix weights(int lane) {
    return weights[lane];
  }

  /** Σᵢ = v I − v² Ψᵢᴴ C⁻¹ Ψᵢ for the prior variance v. */
  @Override
  public Matrix covariance(int lane, int member) {
    double variance = lanes.get(lane).variance() / ridges[member];
    Matrix own =
        whitenedColumns[lane].columnRange(support.offset(member), support.atom(member).size());
    Matrix covariance = Matrix.identity(own.columns(), own.isComplex()).scaled(variance);
    covariance.addAdjointProduct(-variance * variance, own, own);
    return covariance;
  }

  @Override
  public Matrix residual(int lane) {
    return residuals[lane];
  }

  @Override
  public double determined(int member) {
    double sum = 0;
    for (int lane = 0; lane < lanes.size(); lane++) {
      for (int column = support.offset(member); column < support.offset(member + 1); column++) {
        sum += lanes.get(lane).snapshots() * lanes.get(lane).variance() * seen[lane][column];
      }
    }
    return sum / ridges[member];
  }

  @Override
  public double[] variances(int lane, int member) {
    double variance = lanes.get(lane).variance() / ridges[member];
    return Arrays.stream(seen[lane], support.offset(member), support.offset(member + 1))
        .map(share -> variance * Math.max(0, 1 - variance * share))
        .toArray();
  }

  @Override
  public double misfit() {
    return misfit;
  }

  @Override
  public double complexity() {
    return complexity;
  }
}

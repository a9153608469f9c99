package org.fbsbl.solver.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.GramMemo;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * What a fit by some columns A leaves of one band, E = (I − H) Y, in the rows that are kept and
 * under their weights, in the solver's units.
 *
 * <p>Steering errors leave a part that has the sources' own waveforms. It is kept apart from the
 * rest, which alone tells of the noise. Each part is computed on first use.
 */
public final class Residual {
  /** Exact data are fitted to this share of their power, and anything below is rounding. */
  private static final double FLOOR = 1e-9;

  final Nuisance nuisance;
  final Problem problem;
  final double rho;

  /** Of one sample's noise, as the score has it. */
  final double variance;

  private final Posterior posterior;
  private final Matrix waveforms;
  private @Nullable LeastSquaresFit leastSquares;
  private @Nullable Matrix columns;
  private @Nullable Matrix noise;
  private @Nullable Matrix basis;
  private @Nullable Matrix fit;
  private double @Nullable [] rowEnergies;

  /**
   * @param factor that of Aᴴ A and the ridges
   */
  private record LeastSquaresFit(
      Matrix data, List<Matrix> parts, InverseFactor factor, Matrix error, double freeRows) {}

  /**
   * @param waveforms J × r and orthonormal: those along which there are steering errors
   */
  public Residual(Nuisance nuisance, Posterior posterior, double variance, Matrix waveforms) {
    this.nuisance = nuisance;
    this.posterior = posterior;
    this.variance = variance;
    this.waveforms = waveforms;
    problem = posterior.support().problem();
    rho = problem.rho();
  }

  /** What the same blocks leave under other weights, or beside a baseline. */
  Residual under(RowNoise rows) {
    Residual other = new Residual(nuisance.withRows(rows), posterior, variance, waveforms);
    other.leastSquares = other.refitted();
    return other;
  }

  /** With fewer rows beyond the fit's columns, a residual tells nothing of where it came from. */
  public boolean isTelling() {
    return freeRows() >= 2;
  }

  /** Y. */
  Matrix data() {
    return leastSquares().data();
  }

  /** A. */
  Matrix columns() {
    if (columns == null) {
      columns = Matrix.beside(error().rows(), parts());
    }
    return columns;
  }

  /** The same in parts, which cost no copy. */
  List<Matrix> parts() {
    return leastSquares().parts();
  }

  /** E, which nobody may change. */
  Matrix error() {
    return leastSquares().error();
  }

  /** N − K. */
  double freeRows() {
    return leastSquares().freeRows();
  }

  /** Φ X̂ in all rows of the cleaned frame, in its units. */
  Matrix fit() {
    if (fit == null) {
      fit = posterior.support().signatures().times(amplitudes()).scaled(problem.scale());
    }
    return fit;
  }

  /** For a row that is left out, 1 + h: the variance of its error from that fit, over its noise. */
  double predictionVariance(int row) {
    return posterior instanceof ActiveSet set
        ? 1 + set.factor(0).whiten(set.support().signatures().rowRange(row, 1).adjoint()).energy()
        : 1;
  }

  /** That of one sample's noise, in the units of the frame. */
  double deviation() {
    return Math.sqrt(variance) * problem.scale();
  }

  /** Turns a cost that was reckoned in units of the noise into ln p in the units of the frame. */
  double logLikelihood(double cost, double samples) {
    return -rho * (cost + 2 * samples * Math.log(deviation()));
  }

  double level(double energy, double samples) {
    return Math.max(0, energy) / samples + FLOOR;
  }

  Matrix waveforms() {
    return waveforms;
  }

  /** E along the waveforms, with one column for each. */
  Matrix steeringError() {
    return error().times(waveforms);
  }

  /** The power of that, as a share of the frame's. */
  double steeringShare() {
    return steeringError().energy() / data().energy() / meanRowShare();
  }

  /** E without that. */
  public Matrix noise() {
    if (noise == null) {
      noise = acrossWaveforms(error());
    }
    return noise;
  }

  /** What the same columns and waveforms would leave of other data. */
  Matrix noiseOf(Matrix other) {
    return acrossWaveforms(other.minus(basis().times(basis().adjointTimes(other))));
  }

  /** The energy in each row of {@link #noise}, which the caller must not change. */
  double[] rowEnergies() {
    if (rowEnergies == null) {
      rowEnergies = noise().rowEnergies();
    }
    return rowEnergies;
  }

  /** The number of independent columns in {@link #noise}. */
  int noiseWidth() {
    return problem.snapshots() - waveforms.columns();
  }

  double noiseLevel() {
    return level(StatUtils.sum(rowEnergies()), freeRows() * noiseWidth());
  }

  /** Whether nothing is left but rounding. */
  boolean isExact() {
    return noiseLevel() < 2 * FLOOR;
  }

  /** The share of a column's noise that {@link #noise} keeps. */
  double columnShare(int column) {
    return Math.max(Deletions.LEAST_SHARE, 1 - waveforms.rowEnergy(column, 1));
  }

  /** vᴴ (I − H) v. */
  double unfitted(Matrix vector) {
    return Math.max(
        FLOOR * vector.energy(),
        vector.energy()
            - leastSquares().factor().whiten(GramMemo.products(parts(), vector)).energy());
  }

  /** X̂. */
  Matrix amplitudes() {
    return problem.bySnapshot(posterior.weights());
  }

  /** Q with H = Q Qᴴ. */
  Matrix basis() {
    if (basis == null) {
      basis = leastSquares().factor().whiten(columns().adjoint()).adjoint();
    }
    return basis;
  }

  /** The share of each row's noise that E keeps, 1 − hₙₙ. */
  double[] rowShares() {
    return Arrays.stream(basis().rowEnergies())
        .map(leverage -> Math.max(Deletions.LEAST_SHARE, 1 - leverage))
        .toArray();
  }

  /** The mean of those, which costs nothing. */
  double meanRowShare() {
    return freeRows() / error().rows();
  }

  private Matrix acrossWaveforms(Matrix columns) {
    return waveforms.columns() == 0
        ? columns
        : columns.minus(columns.times(waveforms).times(waveforms.adjoint()));
  }

  private LeastSquaresFit leastSquares() {
    if (leastSquares == null) {
      leastSquares =
          posterior instanceof ActiveSet set
                  && nuisance.rows().isWhite()
                  && problem.lanes().get(0).data() == problem.data()
              ? new LeastSquaresFit(
                  problem.data(),
                  set.support().parts(),
                  set.factor(0),
                  set.residual(0),
                  problem.rows() - set.determined() / problem.snapshots())
              : refitted();
    }
    return leastSquares;
  }

  /** A dense fit is too wide to fit again, and is held as it is. */
  private LeastSquaresFit refitted() {
    RowNoise rows = nuisance.rows();
    Matrix cleaned = nuisance.cleaned();
    List<Matrix> parts = new ArrayList<>();
    double[] ridges = {};
    if (posterior instanceof ActiveSet set) {
      parts.add(set.support().signatures());
      ridges = set.support().perColumn(set.ridges(), 1);
    } else if (problem.lanes().size() == 1 && rows.isWhite() && problem.noise().shape().isWhite()) {
      cleaned = problem.bySnapshot(posterior.residual(0)).scaled(problem.scale());
    } else {
      cleaned = cleaned.minus(fit());
    }
    if (rows.baseline()) {
      parts.add(RowNoise.ones(rows.rows()));
      ridges = Arrays.copyOf(ridges, ridges.length + 1);
    }
    Matrix joined = rows.weighting().whiten(Matrix.beside(rows.rows(), parts));
    Matrix data = rows.weighting().whiten(cleaned).scaled(1 / problem.scale());
    InverseFactor factor = InverseFactor.of(joined.gram(), ridges);
    Matrix error = Matrix.ofColumns(data, 0, data.columns(), problem.isComplex());
    error.addProduct(-1, joined, factor.times(factor.whiten(joined.adjointTimes(data))));
    return new LeastSquaresFit(
        data,
        List.of(joined),
        factor,
        error,
        data.rows() - posterior.determined() / problem.snapshots() - (rows.baseline() ? 1 : 0));
  }
}

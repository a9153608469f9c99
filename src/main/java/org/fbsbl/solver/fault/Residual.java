package org.fbsbl.solver.fault;

import java.util.Arrays;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * What a fit by some columns A leaves of a frame, E = (I − H) Y, in the rows that are kept and
 * under their weights.
 *
 * <p>A wrong model of the array leaves a part that has the sources' own waveforms. Where there is
 * such a part, it is kept apart from the rest, which alone tells of the noise.
 */
public final class Residual {
  /** The gain that sound frames reach with a chance of about 0.5%. */
  public static final double ERROR_PRICE = 3.3;

  /** Exact data are fitted to this share of their power, and anything below is rounding. */
  private static final double FLOOR = 1e-9;

  final double rho;
  final Matrix data;
  final Matrix columns;
  final Matrix error;

  /** N − K. */
  final int freeRows;

  private final InverseFactor factor;
  private final double floor;
  private final Matrix waveforms;
  private final Matrix along;
  private final double signalEnergy;
  private @Nullable Matrix basis;
  private @Nullable Matrix across;

  /** {@code factor} is that of Aᴴ A and the ridges. */
  Residual(Matrix data, Matrix columns, InverseFactor factor) {
    this.data = data;
    this.columns = columns;
    this.factor = factor;
    rho = data.isComplex() || columns.isComplex() ? 1 : 0.5;
    freeRows = data.rows() - columns.columns();
    floor = FLOOR * data.energy() / data.rows() / data.columns();
    Matrix coordinates = factor.whiten(columns.adjointTimes(data));
    error = Matrix.ofColumns(data, 0, data.columns(), rho == 1);
    error.addProduct(-1, columns, factor.times(coordinates));
    signalEnergy = coordinates.energy();
    double edge = Math.pow(Math.sqrt(coordinates.rows()) + Math.sqrt(data.columns()) + 1, 2);
    waveforms =
        data.columns() == 1
            ? Matrix.zeros(1, 0, false)
            : Factors.of(coordinates).above(edge * level(error, data.columns()));
    along = error.times(waveforms);
  }

  /** The mean power of a part with so many independent columns. */
  double level(Matrix part, int width) {
    return level(part.energy(), (double) freeRows * width);
  }

  double level(double energy, double samples) {
    return Math.max(0, energy) / samples + floor;
  }

  /** How many independent waveforms the fit has above the noise. */
  public int rank() {
    return waveforms.columns();
  }

  /** What a level of its own for the part along the waveforms gains over its price. */
  public double modelErrorProfit() {
    int rest = error.columns() - rank();
    if (rank() == 0 || rest == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double own = level(along, rank());
    double noise = level(error.energy() - along.energy(), (double) freeRows * rest);
    double gain =
        rho
            * freeRows
            * (error.columns() * Math.log(level(error, error.columns()))
                - rank() * Math.log(own)
                - rest * Math.log(noise));
    return (own > noise ? gain : 0) - ERROR_PRICE;
  }

  public boolean hasModelError() {
    return modelErrorProfit() > 0;
  }

  /** That part's power beyond the noise, as a share of the sources'. */
  public double modelError() {
    return (level(along, rank()) - noiseLevel()) * rank() * error.rows() / signalEnergy;
  }

  /** E without the model error. */
  Matrix noise() {
    if (across == null) {
      across = hasModelError() ? error.minus(along.times(waveforms.adjoint())) : error;
    }
    return across;
  }

  /** The number of independent columns in that. */
  int noiseWidth() {
    return error.columns() - (hasModelError() ? rank() : 0);
  }

  public double noiseLevel() {
    return level(noise(), noiseWidth());
  }

  /** The share of a column's noise that {@link #noise} keeps. */
  double columnShare(int column) {
    return noise() == error ? 1 : Math.max(1e-3, 1 - waveforms.rowEnergy(column, 1));
  }

  /** The model error, with one column for each waveform; no columns if there is none. */
  Matrix wavefrontError() {
    return hasModelError() ? along : along.columnRange(0, 0);
  }

  /** The share of the model error that lies in the sensors' phases rather than their gains. */
  public double phaseShare() {
    Matrix fit = data.times(waveforms).minus(along);
    double phase = 0;
    double all = Double.MIN_NORMAL;
    for (int n = 0; n < fit.rows(); n++) {
      Matrix gain = along.rowRange(n, 1).times(fit.rowRange(n, 1).adjoint());
      double weight = fit.rowEnergy(n, 1) + Double.MIN_NORMAL;
      phase += gain.im(0, 0) * gain.im(0, 0) / weight;
      all += gain.power(0, 0) / weight;
    }
    return phase / all;
  }

  /** vᴴ (I − H) v. */
  double unfitted(Matrix vector) {
    return Math.max(
        1e-6 * vector.energy(),
        vector.energy() - factor.whiten(columns.adjointTimes(vector)).energy());
  }

  /** Q with H = Q Qᴴ. */
  Matrix basis() {
    if (basis == null) {
      basis = factor.whiten(columns.adjoint()).adjoint();
    }
    return basis;
  }

  /** The share of each row's noise that E keeps, 1 − hₙₙ. */
  double[] rowShares() {
    return Arrays.stream(basis().rowEnergies())
        .map(leverage -> Math.max(1e-3, 1 - leverage))
        .toArray();
  }

  /** The mean of those, which costs nothing. */
  double meanRowShare() {
    return (double) freeRows / error.rows();
  }
}

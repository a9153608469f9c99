package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.stream.IntStream;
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
  private final double modelErrorProfit;
  private final Matrix across;
  private final double noiseLevel;
  private double @Nullable [] rowEnergies;

  /**
   * @param factor that of Aᴴ A and the ridges
   * @param measured the share of the samples that were not filled in
   */
  Residual(Matrix data, Matrix columns, InverseFactor factor, double measured) {
    this(data, columns, factor, Fit.of(data, columns, factor), measured);
  }

  /** Vᴴ Aᴴ Y and E, which nobody may change. */
  record Fit(Matrix coordinates, Matrix error) {
    static Fit of(Matrix data, Matrix columns, InverseFactor factor) {
      Matrix coordinates = factor.whiten(columns.adjointTimes(data));
      Matrix error =
          Matrix.ofColumns(data, 0, data.columns(), data.isComplex() || columns.isComplex());
      error.addProduct(-1, columns, factor.times(coordinates));
      return new Fit(coordinates, error);
    }
  }

  Residual(Matrix data, Matrix columns, InverseFactor factor, Fit fit, double measured) {
    this.data = data;
    this.columns = columns;
    this.factor = factor;
    rho = data.isComplex() || columns.isComplex() ? 1 : 0.5;
    freeRows = data.rows() - columns.columns();
    floor = FLOOR * data.energy() / data.rows() / data.columns();
    Matrix coordinates = fit.coordinates();
    error = fit.error();
    signalEnergy = coordinates.energy();
    double edge = Math.pow(Math.sqrt(coordinates.rows()) + Math.sqrt(data.columns()) + 1, 2);
    waveforms =
        data.columns() == 1
            ? Matrix.zeros(1, 0, false)
            : Factors.of(coordinates).above(edge * level(error, data.columns()));
    along = error.times(waveforms);
    modelErrorProfit = gainOfOwnLevel(measured) - ERROR_PRICE;
    across = hasModelError() ? error.minus(along.times(waveforms.adjoint())) : error;
    noiseLevel = level(across, noiseWidth());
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
    return modelErrorProfit;
  }

  private double gainOfOwnLevel(double measured) {
    int rest = error.columns() - rank();
    if (rank() == 0 || rest == 0) {
      return 0;
    }
    // Samples that were filled in repeat the part along the waveforms, and lack the rest.
    double own = level(along, rank()) * measured;
    double noise = level(error.energy() - along.energy(), measured * freeRows * rest);
    double gain =
        rho
            * freeRows
            * (error.columns() * Math.log((rank() * own + rest * noise) / error.columns())
                - rank() * Math.log(own)
                - rest * Math.log(noise));
    return own > noise ? gain : 0;
  }

  public boolean hasModelError() {
    return modelErrorProfit() > 0;
  }

  /** That part's power beyond the noise, as a share of the sources'. */
  public double modelError() {
    return (level(along, rank()) - noiseLevel()) / signalPower();
  }

  /** Of the fit, in one row and along one waveform. */
  double signalPower() {
    return signalEnergy / rank() / error.rows();
  }

  /** E without the model error. */
  Matrix noise() {
    return across;
  }

  /** What the same columns and waveforms would leave of other data. */
  Matrix noiseOf(Matrix other) {
    Matrix left = other.minus(basis().times(basis().adjointTimes(other)));
    return hasModelError() ? left.minus(left.times(waveforms).times(waveforms.adjoint())) : left;
  }

  /** The energy in each row of {@link #noise}, which the caller must not change. */
  double[] rowEnergies() {
    if (rowEnergies == null) {
      rowEnergies = across.rowEnergies();
    }
    return rowEnergies;
  }

  /** The number of independent columns in that. */
  int noiseWidth() {
    return error.columns() - (hasModelError() ? rank() : 0);
  }

  public double noiseLevel() {
    return noiseLevel;
  }

  /** Whether nothing is left but rounding. */
  boolean isExact() {
    return noiseLevel < 2 * floor;
  }

  /** The share of a column's noise that {@link #noise} keeps. */
  double columnShare(int column) {
    return hasModelError() ? Math.max(1e-3, 1 - waveforms.rowEnergy(column, 1)) : 1;
  }

  /** The energy of each column's noise. */
  double[] columnNoise() {
    double[] energies = across.columnEnergies();
    if (!hasModelError()) {
      return energies;
    }
    double[] errors = error.columnEnergies();
    double[] wholes = data.columnEnergies();
    double least =
        IntStream.range(0, errors.length)
            .filter(j -> wholes[j] > 0)
            .mapToDouble(j -> errors[j] / wholes[j])
            .min()
            .orElse(0);
    for (int j = 0; j < energies.length; j++) {
      double share = columnShare(j);
      // A column that is a waveform of its own hides its noise there, but a model error is about
      // the same share of every column.
      energies[j] =
          Math.max(
              energies[j] / share,
              share < 0.5 ? errors[j] - Explanation.FAR * least * wholes[j] : 0);
    }
    return energies;
  }

  /** The model error, with one column for each waveform; no columns if there is none. */
  Matrix wavefrontError() {
    return hasModelError() ? along : along.columnRange(0, 0);
  }

  /** The share of the model error that lies in the sensors' phases rather than their gains. */
  public double phaseShare() {
    return phaseShare(data.times(waveforms).minus(along), along);
  }

  /** The same for any fit and its error. */
  public static double phaseShare(Matrix fit, Matrix error) {
    // Without a fit, the error has no direction.
    double phase = Double.MIN_NORMAL;
    double all = 2 * Double.MIN_NORMAL;
    for (int n = 0; n < fit.rows(); n++) {
      Matrix gain = error.rowRange(n, 1).times(fit.rowRange(n, 1).adjoint());
      double weight = fit.rowEnergy(n, 1) + Double.MIN_NORMAL;
      phase += gain.im(0, 0) * gain.im(0, 0) / weight;
      all += gain.power(0, 0) / weight;
    }
    return phase / all;
  }

  /** The most that up to so many further waveforms could gain, wherever they come from. */
  double lowRankGain(int waveformCount) {
    int most = Math.min(waveformCount, Math.min(freeRows, noiseWidth()) / 2);
    double[] energies = Factors.of(noise()).energies();
    double best = 0;
    double rest = noise().energy();
    double own = 0;
    for (int count = 1; count <= most; count++) {
      rest -= energies[count - 1];
      own += Math.log(level(energies[count - 1], noiseWidth()));
      double level = level(rest, (double) (freeRows - count) * (noiseWidth() - count));
      double gain =
          noiseWidth()
              * (freeRows * Math.log(noiseLevel()) - own - (freeRows - count) * Math.log(level));
      best = Math.max(best, rho * (gain - count * freeRows));
    }
    return best;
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

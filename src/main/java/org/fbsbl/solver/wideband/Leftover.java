package org.fbsbl.solver.wideband;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Problem;

/** What some columns leave of one band, and how far that is from white noise. */
final class Leftover {
  /** As a share of the energy. Less is rounding, and tells nothing. */
  private static final double EXACT = 1e-9;

  private final Problem problem;
  private final Matrix basis;
  private final Matrix error;
  private final Matrix incoherent;
  private final int rank;
  private final int waveforms;
  private final boolean forgiving;

  /**
   * If forgiving, what carries the columns' own waveforms is taken for an error of the array, and
   * counts for nothing.
   */
  Leftover(Problem problem, Matrix columns, boolean forgiving) {
    this.problem = problem;
    rank = columns.columns();
    Matrix data = problem.lanes().get(0).data();
    basis = orthonormal(columns);
    Matrix signals = basis.adjointTimes(data);
    error = data.minus(basis.times(signals));
    waveforms = problem.snapshots() > rank + 1 ? rank : 0;
    Matrix along = orthonormal(signals.rowRange(0, waveforms).adjoint());
    incoherent = error.minus(error.times(along).times(along.adjoint()));
    this.forgiving = forgiving;
  }

  /** Of the band's energy. */
  double share() {
    return error.energy() / problem.energy();
  }

  /**
   * −ln of the chance that noise gives a column so large a share. On noise it is exponential, so
   * the bands' add up to a Gamma variable.
   */
  double surprise(Matrix column) {
    Matrix free = column.minus(basis.times(basis.adjointTimes(column)));
    double share = free.adjointTimes(tested()).energy() / (free.energy() * tested().energy());
    return isExact() || !(share > 0)
        ? 0
        : -Math.log(
            Math.max(
                1e-300,
                RegularizedBeta.value(
                    Math.max(0, 1 - share), (freeRows() - 1.0) * snapshots(), snapshots())));
  }

  /** For each point of the grid, about the log likelihood that it would gain. */
  void addGains(double[] gains) {
    if (isExact()) {
      return;
    }
    double[] beams = problem.beams(tested());
    double[] taken = rank == 0 ? new double[beams.length] : problem.beams(basis);
    double[] powers = problem.powers();
    double energy = tested().energy();
    for (int point = 0; point < gains.length; point++) {
      // Right beside a member the grid is too coarse to tell.
      double share =
          Math.min(
              1 - EXACT,
              beams[point] / energy / Math.max(0.02 * powers[point], powers[point] - taken[point]));
      if (share * freeRows() > 1) {
        gains[point] -=
            snapshots()
                * (Math.log(share * freeRows())
                    + (freeRows() - 1) * Math.log((1 - share) * freeRows() / (freeRows() - 1)));
      }
    }
  }

  /** The noise in each row over its mean, for the share that the fit has left it. */
  double[] rowLevels() {
    double[] leverages = basis.rowEnergies();
    double[] levels = tested().rowEnergies();
    double mean = tested().energy() / freeRows();
    Arrays.setAll(levels, n -> isExact() ? 1 : levels[n] / Math.max(0.05, 1 - leverages[n]) / mean);
    return levels;
  }

  /** John's statistic of sphericity: J M tr S² / (tr S)² for M free rows. */
  Deviation unevenness() {
    double m = freeRows();
    double j = snapshots();
    return isExact() || m == 1 || j == 1
        ? Deviation.NONE
        : new Deviation(
            j * (m * tested().adjoint().gram().energy() / Math.pow(tested().energy(), 2) - 1),
            j * (m * m - 1) / (m * j + 1),
            2 * (1 - 1 / (m * m)) * (1 - 1 / (j * j)));
  }

  /**
   * The share of the error that carries the members' waveforms, which on noise is Beta(MK, M(J −
   * K)).
   */
  Deviation coherence() {
    double all = (double) freeRows() * problem.snapshots();
    double mean = (double) waveforms / problem.snapshots();
    return error.energy() < EXACT * problem.energy()
        ? Deviation.NONE
        : new Deviation(
            all * (1 - incoherent.energy() / error.energy()),
            all * mean,
            all * all * mean * (1 - mean) / (all + 1));
  }

  /**
   * That share of the error beyond what noise puts there, over the signal. The members have taken
   * up a part of it.
   */
  double modelError() {
    double noise = incoherent.energy() * problem.snapshots() / (problem.snapshots() - waveforms);
    return (error.energy() - noise)
        * problem.rows()
        / freeRows()
        / (problem.energy() - error.energy());
  }

  /** A statistic, with its mean and variance on white noise. */
  record Deviation(double value, double mean, double variance) {
    static final Deviation NONE = new Deviation(0, 0, 0);

    Deviation plus(Deviation other) {
      return new Deviation(value + other.value, mean + other.mean, variance + other.variance);
    }
  }

  private Matrix tested() {
    return forgiving ? incoherent : error;
  }

  private int snapshots() {
    return problem.snapshots() - (forgiving ? waveforms : 0);
  }

  private int freeRows() {
    return problem.rows() - rank;
  }

  private boolean isExact() {
    return tested().energy() < EXACT * problem.energy();
  }

  private static Matrix orthonormal(Matrix columns) {
    return columns.columns() == 0
        ? columns
        : InverseFactor.of(columns.gram(), 1e-13 * columns.energy() + 1e-300)
            .whiten(columns.adjoint())
            .adjoint();
  }
}

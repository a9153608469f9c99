package org.fbsbl.solver.core;

import org.fbsbl.linalg.LogProduct;
import org.fbsbl.solver.dictionary.Basis;

/**
 * All that the data say about one block's precision, the others held fixed. With C the covariance
 * of y without the block, its <i>modes</i> are the eigenvalues p of Ψᵢᴴ C⁻¹ Ψᵢ (the paper's 1/s),
 * each with the energy |r|² of Ψᵢᴴ C⁻¹ y along it. Both are for λ = 1. Snapshots that share a p
 * share a mode.
 */
public final class BlockEvidence {
  final double[] precisions;
  final double[] energies;

  /** How many snapshots share each mode; the same in every lane. */
  double multiplicity;

  /** The number of modes with p > 0. */
  int modes;

  /** The number of weights, d. */
  double size;

  /** The number of weights that the data do not see. */
  double unseen;

  public BlockEvidence(int capacity) {
    precisions = new double[capacity];
    energies = new double[capacity];
  }

  public void add(Lane lane, double precision, double energy) {
    size += lane.snapshots();
    if (precision > Basis.NULL_POWER) {
      precisions[modes] = lane.variance() * precision;
      energies[modes++] = lane.variance() * energy;
      multiplicity = lane.snapshots();
    } else {
      unseen += lane.snapshots();
    }
  }

  /** By how much the block lowers the misfit Q. */
  public double explained(double ridge) {
    double sum = 0;
    for (int l = 0; l < modes; l++) {
      sum += energies[l] / (ridge + precisions[l]);
    }
    return sum;
  }

  /** By how much the block raises ln det C. */
  public double complexity(double ridge) {

    LogProduct product = new LogProduct();
    for (int l = 0; l < modes; l++) {
      product.times(1 + precisions[l] / ridge);
    }
    return multiplicity * product.log();
  }
}

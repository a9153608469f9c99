package org.fbsbl.solver.reference;

import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Basis;

/**
 * The paper's test: the same blocks are active as before, and their prior variances 1/γ have moved
 * by less than the tolerance, relative to their sum.
 */
final class StoppingRule {
  private final Basis basis;
  private final double tolerance;
  private double[] previous;

  StoppingRule(Basis basis, double tolerance) {
    this.basis = basis;
    this.tolerance = tolerance;
    previous = new double[basis.blocks()];
  }

  /** To be called once in every iteration. */
  boolean isMetBy(Posterior posterior, double noisePrecision) {
    Support support = posterior.support();
    double[] variances = new double[previous.length];
    for (int member = 0; member < support.count(); member++) {
      // In the user's units, up to one common factor.
      int block = support.atom(member).block();
      double unit = basis.typicalScale() / basis.scale(block);
      variances[block] = unit * unit / (posterior.ridge(member) * noisePrecision);
    }
    boolean sameBlocks = true;
    double change = 0;
    double total = 0;
    for (int block = 0; block < variances.length; block++) {
      sameBlocks &= (variances[block] == 0) == (previous[block] == 0);
      change += Math.abs(variances[block] - previous[block]);
      total += variances[block];
    }
    previous = variances;
    return sameBlocks && change <= tolerance * total;
  }
}

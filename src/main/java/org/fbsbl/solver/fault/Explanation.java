package org.fbsbl.solver.fault;

import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;

/** One kind of fault, which can account for a part of a residual. */
public interface Explanation {
  /** A fault is this far above the noise, 7 dB. Less than that is noise of unequal levels. */
  double FAR = 5;

  /** The chance that a sound frame is given a fault of one kind. */
  double CHANCE = 0.003;

  /**
   * @param profit in log evidence, over the faults that are taken now and after the price
   */
  record Proposal(Faults faults, double profit) {}

  /**
   * This kind estimated anew, all else held. It may add faults, or take some back.
   *
   * @param bid the profit to beat. A sound frame must be told by a few passes over its residual.
   */
  Optional<Proposal> propose(Inspection inspection, double bid);

  /**
   * Of a level of its own for one of so many candidates: noise gains g with a chance of e^−(g + 2).
   */
  static double price(double candidates) {
    return Math.log(candidates / CHANCE) - 2;
  }

  /**
   * What samples worth ρ × their number gain by their own level, {@code ratio} times the others'.
   */
  static double gain(double shape, double ratio) {
    return ratio > 1 ? shape * (ratio - 1 - Math.log(ratio)) : 0;
  }

  /**
   * The mean of Gamma variables of this shape, from their median, which a few large ones cannot
   * move.
   */
  static double typical(double[] values, double shape) {
    return StatUtils.percentile(values, 50) / Math.pow(1 - 1 / (9 * shape), 3);
  }

  /**
   * Whether the largest of some energies is worth a closer look. Large ones hide each other in a
   * mean.
   */
  static boolean standsOut(double[] energies, double shape) {
    double largest = StatUtils.max(energies);
    double ratio = largest / Math.min(StatUtils.mean(energies), typical(energies, shape));
    return ratio > 0.6 * FAR && gain(shape, ratio) > price(energies.length);
  }
}

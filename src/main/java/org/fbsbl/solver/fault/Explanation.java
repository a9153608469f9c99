package org.fbsbl.solver.fault;

import java.util.Optional;

/** One kind of fault, which can account for a part of a residual. */
public interface Explanation {
  /** A fault is this far above the noise, 7 dB. Less than that is noise of unequal levels. */
  double FAR = 5;

  /** The chance that a sound frame is given a fault of one kind. */
  double CHANCE = 0.003;

  /**
   * @param profit in log evidence, over the faults that are taken now and after the price
   */
  record Proposal(Cleaning cleaning, double profit) {}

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

  /** Whether it is noise in every direction. */
  default boolean isShape() {
    return false;
  }

  /** What the sources could gain that this kind may pass for while they are yet to be found. */
  default double rival(Residual residual) {
    return 0;
  }

  /** Whether it could also cover a narrower fault, which therefore goes first. */
  default boolean isBroad() {
    return isShape();
  }

  /** The median of a Gamma variable of this shape and mean 1 (Wilson and Hilferty). */
  static double median(double shape) {
    return Math.pow(1 - 1 / (9 * shape), 3);
  }
}

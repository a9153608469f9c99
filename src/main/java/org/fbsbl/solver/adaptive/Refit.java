package org.fbsbl.solver.adaptive;

import org.fbsbl.solver.core.ActiveSet;

/** Raises the evidence of a set over its members' positions and ridges, in turn. */
record Refit(Objective objective, Placement placement) {
  /** A trial is dropped once it lacks more than so many rounds as good as its last would gain. */
  private static final double PATIENCE = 6;

  /**
   * For the ridges the tolerance counts once for each weight, as the estimate hardly feels them.
   */
  ActiveSet once(ActiveSet set, double tolerance) {
    double forRidges =
        Math.max(
            tolerance,
            Math.min(
                RidgeFit.COARSE,
                tolerance * set.support().width() * set.support().problem().snapshots()));
    return new RidgeFit(objective).refit(placement.move(set, tolerance), forRidges);
  }

  /** Until a round gains no more than the tolerance. */
  ActiveSet fully(ActiveSet start, double tolerance) {
    return RidgeFit.repeat(start, tolerance, set -> once(set, tolerance));
  }

  /** The same for a trial that is of no use unless its objective passes a bar. */
  ActiveSet towards(double bar, ActiveSet start, double tolerance) {
    ActiveSet set = start;
    double value = objective.of(set);
    for (int round = 0; round < RidgeFit.MAX_ROUNDS; round++) {
      double enough = Math.max(tolerance, (bar - value) / (PATIENCE * PATIENCE));
      set = once(set, enough);
      double gain = objective.of(set) - value;
      value += gain;
      if (!(gain > Math.max(tolerance, (bar - value) / PATIENCE))) {
        break;
      }
    }
    return set;
  }
}

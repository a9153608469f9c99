package org.fbsbl.solver.adaptive;

import org.fbsbl.solver.Goal;
import org.fbsbl.solver.core.Budget;

/**
 * What a search is asked for.
 *
 * @param falseAlarm the chance that a frame gets a block that is not there
 * @param maxActive at most so many blocks are listed
 * @param certain so many blocks are known to be there, and have no price
 * @param looksOutside whether blocks outside the wanted range are fitted too
 */
public record Aim(
    Goal goal, double falseAlarm, int maxActive, Budget budget, int certain, boolean looksOutside) {

  /** Reconstruction starts as a usual detection does. */
  private static final double FIRST_FALSE_ALARM = 0.01;

  /** That of a frame's first search. */
  Aim first() {
    return goal == Goal.DETECT ? this : withFalseAlarm(FIRST_FALSE_ALARM);
  }

  Aim withFalseAlarm(double chance) {
    return new Aim(goal, chance, maxActive, budget, certain, looksOutside);
  }

  Aim withCounts(int least, int most) {
    return new Aim(goal, falseAlarm, most, budget, least, looksOutside);
  }
}

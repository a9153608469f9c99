package org.fbsbl.solver.adaptive;

import org.fbsbl.solver.Goal;
import org.fbsbl.solver.core.Budget;

/**
 * What the user asks of the adaptive schedule.
 *
 * @param falseAlarm the chance that a frame gets a block that is not there
 * @param maxActive at most so many blocks are kept
 */
public record Aim(Goal goal, double falseAlarm, int maxActive, Budget budget) {
  Aim withFalseAlarm(double chance) {
    return new Aim(goal, chance, maxActive, budget);
  }
}

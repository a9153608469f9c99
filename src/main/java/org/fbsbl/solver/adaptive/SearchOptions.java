package org.fbsbl.solver.adaptive;

import org.fbsbl.solver.Goal;

/**
 * What the searches of one frame are asked for.
 *
 * @param falseAlarm the chance that a frame gets a block that is not there
 * @param minActive so many blocks are known to be there, and have no penalty
 * @param maxActive at most so many blocks are listed
 * @param looksOutside whether blocks outside the wanted range are fitted too
 * @param steps shared by all searches of the frame
 */
public record SearchOptions(
    Goal goal,
    double falseAlarm,
    int minActive,
    int maxActive,
    double tolerance,
    boolean looksOutside,
    StepBudget steps) {
  public SearchOptions withFalseAlarm(double chance) {
    return new SearchOptions(goal, chance, minActive, maxActive, tolerance, looksOutside, steps);
  }

  public SearchOptions withGoal(Goal other) {
    return new SearchOptions(
        other, falseAlarm, minActive, maxActive, tolerance, looksOutside, steps);
  }

  public SearchOptions withFreshSteps() {
    return new SearchOptions(
        goal,
        falseAlarm,
        minActive,
        maxActive,
        tolerance,
        looksOutside,
        new StepBudget(steps.limit()));
  }

  public SearchOptions withCounts(int least, int most) {
    return new SearchOptions(goal, falseAlarm, least, most, tolerance, looksOutside, steps);
  }
}

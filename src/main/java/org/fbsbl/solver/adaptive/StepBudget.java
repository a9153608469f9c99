package org.fbsbl.solver.adaptive;

/** The steps that all searches of one frame may take together. */
public final class StepBudget {
  private final int limit;
  private int taken;
  private boolean refused;

  public StepBudget(int limit) {
    this.limit = limit;
  }

  /** False if none is left. */
  public boolean take() {
    refused |= taken == limit;
    taken += refused ? 0 : 1;
    return !refused;
  }

  public int taken() {
    return taken;
  }

  public int limit() {
    return limit;
  }

  /** Whether no search was cut short. */
  public boolean sufficed() {
    return !refused;
  }
}

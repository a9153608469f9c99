package org.fbsbl.solver;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The values behind a {@link Fbsbl}, which changes only fresh copies. */
final class Settings implements Serializable, Cloneable {
  private static final long serialVersionUID = 1;

  final Algorithm algorithm;
  Goal goal = Goal.DETECT;
  double falseAlarm = Fbsbl.DEFAULT_FALSE_ALARM;
  int maxActive = Integer.MAX_VALUE;
  Hyperprior prior;
  double chi = 1;
  double pruneBelow;
  @Nullable Double componentSnrDb;
  @Nullable Double noiseVariance;
  double noiseShape;
  double noiseRate;
  double tolerance = Fbsbl.DEFAULT_TOLERANCE;
  int maxIterations;

  Settings(Algorithm algorithm) {
    this.algorithm = algorithm;
    prior = algorithm.defaultPrior();
    pruneBelow = algorithm.defaultPruneBelow();
    maxIterations = algorithm.defaultMaxIterations();
  }

  @Override
  protected Settings clone() {
    try {
      return (Settings) super.clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  static double positive(String name, double value) {
    require(value > 0 && Double.isFinite(value), name + " must be positive and finite", value);
    return value;
  }

  static void require(boolean holds, String rule, Number value) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", but is " + value);
    }
  }
}

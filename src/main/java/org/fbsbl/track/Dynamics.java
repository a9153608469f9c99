package org.fbsbl.track;

import java.util.Arrays;

/**
 * How sources may move along a factor: at rest, steadily, or at a velocity that diffuses at one of
 * several rates. Each is a mode. Time counts in typical steps.
 *
 * @param speed the variance of a new source's velocity, unless it is at rest
 * @param diffusions each mode's process noise, which is 0 for the first two
 * @param inflation how many times too small the estimates' variances are
 * @param floors for each axis, the variance that they lack besides
 */
record Dynamics(
    Factor factor, double speed, double[] diffusions, double inflation, double[] floors) {
  static final int MODES = 10;

  /** The calmest diffusion, over an error's variance. It averages over about a hundred frames. */
  private static final double CALMEST = 1e-6;

  /**
   * From the calmest mode for a typical error's variance, to one that turns round within a step.
   */
  static Dynamics of(Factor factor, double error, double speed, double inflation, double[] floors) {
    double wildest = Math.max(error, speed);
    double[] diffusions = new double[MODES];
    Arrays.setAll(
        diffusions,
        mode ->
            mode < 2
                ? 0
                : wildest
                    * Math.pow(CALMEST * error / wildest, (MODES - 1.0 - mode) / (MODES - 3)));
    return new Dynamics(factor, wildest, diffusions, inflation, floors);
  }

  static double prior(int mode) {
    return mode < 2 ? 1.0 / 3 : 1.0 / 3 / (MODES - 2);
  }

  Dynamics withFloor(int axis, double floor) {
    double[] others = floors.clone();
    others[axis] = floor;
    return new Dynamics(factor, speed, diffusions, inflation, others);
  }

  Dynamics withInflation(double other) {
    return new Dynamics(factor, speed, diffusions, other, floors);
  }

  double variance(Factor.Fix fix, int axis) {
    return inflation * fix.variances()[axis] + floors[axis];
  }
}

package org.fbsbl.solver.manifold;

import java.util.Arrays;

/** Where on its manifold a block lies, and the standard deviation of that along each direction. */
public record Location(double[] position, double[] deviations) {
  /** Without its first coordinate. */
  public Location tail() {
    return new Location(
        Arrays.copyOfRange(position, 1, position.length),
        Arrays.copyOfRange(deviations, 1, deviations.length));
  }
}

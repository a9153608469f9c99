package org.fbsbl.model.doa;

import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.jspecify.annotations.Nullable;

/**
 * The sources of one frame.
 *
 * @param wraps whether the angles lie on a circle
 */
public record Directions(
    Arrivals arrivals, double[] anglesDeg, double[] deviationsDeg, boolean wraps)
    implements Recovery.Located {
  @Override
  public @Nullable Double ospaDeg(Frame.Truth truth) {
    return truth.anglesDeg() == null ? null : Ospa.degrees(anglesDeg, truth.anglesDeg(), wraps);
  }
}

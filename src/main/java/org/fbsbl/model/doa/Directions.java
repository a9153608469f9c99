package org.fbsbl.model.doa;

import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Place;

/** The sources of one frame. */
public record Directions(Arrivals arrivals, Bearings bearings)
    implements Recovery.Located, Bearings.Holder {
  public double[] anglesDeg() {
    return bearings.places().stream().mapToDouble(Place::azimuthDeg).toArray();
  }
}

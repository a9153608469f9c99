package org.fbsbl.model.array;

import java.io.Serializable;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Where a source is, in the user's terms, or the standard deviations of that.
 *
 * @param speedMS at which its wave crosses the array; it counts only where that is a coordinate
 */
public record Place(double azimuthDeg, double elevationDeg, double distanceM, double speedMS)
    implements Serializable {
  public Place(double azimuthDeg, double elevationDeg, double distanceM) {
    this(azimuthDeg, elevationDeg, distanceM, Double.POSITIVE_INFINITY);
  }

  /** Far away, in the x–y plane. */
  public static Place at(double azimuthDeg) {
    return new Place(azimuthDeg, 0, Double.POSITIVE_INFINITY);
  }

  /** The unit vector towards it. */
  public Vector3D direction() {
    return new Vector3D(Math.toRadians(azimuthDeg), Math.toRadians(elevationDeg));
  }

  public double degreesTo(Place other) {
    return Math.toDegrees(Vector3D.angle(direction(), other.direction()));
  }

  public Place turned(double degrees) {
    return new Place(azimuthDeg + degrees, elevationDeg, distanceM, speedMS);
  }
}

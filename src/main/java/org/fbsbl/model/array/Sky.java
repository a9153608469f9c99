package org.fbsbl.model.array;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.track.Broadside;

/**
 * How an array's directions are written as a position. Each way suits a geometry, so that lobes are
 * about as wide everywhere.
 */
public enum Sky {
  /** sin θ, from the broadside of a line along x. */
  LINE,
  /** The azimuth in radians. */
  HORIZON,
  /**
   * Azimuth and elevation, on the upper side of a flat array. See {@link SpherePatch#flattened}.
   */
  ABOVE,
  /** The same for its lower side, by the mirror image. */
  BELOW,
  /** Azimuth and elevation. */
  SPHERE;

  /** Half of a 95% interval, in standard deviations. */
  static final double Z = 1.96;

  /** That of an azimuth of which nothing is known. */
  private static final double LARGEST_DEVIATION = Math.PI / Math.sqrt(3);

  public boolean hasElevation() {
    return this != LINE && this != HORIZON;
  }

  boolean isFlattened() {
    return this == ABOVE || this == BELOW;
  }

  int dimensions() {
    return hasElevation() ? 2 : 1;
  }

  /** The largest azimuth in either direction. */
  public double limitDeg() {
    return this == LINE ? 90 : 180;
  }

  public double[] position(Place place) {
    double azimuth = Math.toRadians(place.azimuthDeg());
    double elevation = Math.toRadians(place.elevationDeg());
    return switch (this) {
      case LINE -> new double[] {Math.sin(azimuth)};
      case HORIZON -> new double[] {azimuth};
      case ABOVE, BELOW -> new double[] {azimuth, Math.abs(elevation)};
      case SPHERE -> new double[] {azimuth, elevation};
    };
  }

  public double azimuthDeg(double... position) {
    return this == LINE ? Broadside.degrees(position[0]) : Math.toDegrees(position[0]);
  }

  double elevationDeg(double[] position) {
    return hasElevation() ? Math.toDegrees(this == BELOW ? -position[1] : position[1]) : 0;
  }

  /** The angle that the opposite phase sign would give. */
  double mirrored(double azimuthDeg) {
    return this == LINE ? -azimuthDeg : azimuthDeg + 180;
  }

  /**
   * The unit vector towards a position, and then its slope along each direction of an offset. A
   * part that the array cannot see is left out.
   */
  Vector3D[] frame(double[] position) {
    if (this == LINE) {
      return new Vector3D[] {new Vector3D(position[0], 0, 0), Vector3D.PLUS_I};
    }
    double cos = Math.cos(position[0]);
    double sin = Math.sin(position[0]);
    Vector3D east = new Vector3D(-sin, cos, 0);
    if (this == HORIZON) {
      return new Vector3D[] {new Vector3D(cos, sin, 0), east};
    }
    double out = Math.cos(position[1]);
    double up = Math.sin(position[1]);
    return isFlattened()
        ? new Vector3D[] {new Vector3D(out * cos, out * sin, 0), east, new Vector3D(-cos, -sin, 0)}
        : new Vector3D[] {
          new Vector3D(out * cos, out * sin, up), east, new Vector3D(-up * cos, -up * sin, out)
        };
  }

  double azimuthStdDeg(Location location) {
    double[] at = location.position();
    double deviation = location.deviations()[0];
    return hasElevation()
        ? Math.toDegrees(Math.min(LARGEST_DEVIATION, deviation / Math.cos(at[1])))
        : this == LINE ? Broadside.deviationDeg(at[0], deviation) : Math.toDegrees(deviation);
  }

  /**
   * A flat array measures cos el. Its 95% interval is turned into elevations, so the bar stays
   * finite at the horizon.
   */
  double elevationStdDeg(Location location) {
    if (!isFlattened()) {
      return hasElevation() ? Math.toDegrees(location.deviations()[1]) : 0;
    }
    double cos = Math.cos(location.position()[1]);
    double reach = Math.min(1, Z * location.deviations()[1]);
    double lowest = cos + reach <= 1 ? Math.acos(cos + reach) : -Math.acos(2 - cos - reach);
    return Math.toDegrees(Math.acos(cos - reach) - lowest) / (2 * Z);
  }
}

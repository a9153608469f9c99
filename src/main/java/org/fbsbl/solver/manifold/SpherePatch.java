package org.fbsbl.solver.manifold;

/**
 * Directions, as azimuth and elevation in radians. An offset goes east and north in the tangent
 * plane, so the pole is a point like any other.
 *
 * @param flattened whether offsets are measured in the projection on the x–y plane, for elevations
 *     of 0 and more. A flat array sees only that, and its response has no slope in the elevation at
 *     the horizon.
 */
public record SpherePatch(Interval azimuth, Interval elevation, boolean flattened)
    implements Domain {
  @Override
  public double[] widths() {
    double height = northing(elevation.upper()) - northing(elevation.lower());
    double areaPerRadian =
        flattened
            ? (Math.pow(Math.sin(elevation.upper()), 2) - Math.pow(Math.sin(elevation.lower()), 2))
                / 2
            : Math.sin(elevation.upper()) - Math.sin(elevation.lower());
    return new double[] {azimuth.width() * areaPerRadian / height, height};
  }

  @Override
  public int dimensions() {
    return 2;
  }

  @Override
  public double[] move(double[] from, double[] offset) {
    double length = Math.sqrt(offset[0] * offset[0] + offset[1] * offset[1]);
    if (length == 0) {
      return confine(from[0], from[1]);
    }
    double cos = Math.cos(from[1]);
    if (flattened) {
      double outward = cos - offset[1];
      return confine(
          from[0] + Math.atan2(offset[0], outward),
          Math.acos(Math.min(1, Math.hypot(outward, offset[0]))));
    }
    double sin = Math.sin(from[1]);
    double east = Math.sin(length) / length * offset[0];
    double north = Math.sin(length) / length * offset[1];
    double outward = Math.cos(length) * cos - north * sin;
    double up = Math.cos(length) * sin + north * cos;
    return confine(from[0] + Math.atan2(east, outward), Math.atan2(up, Math.hypot(outward, east)));
  }

  @Override
  public double[] offset(double[] from, double[] to) {
    double outward = Math.cos(to[1]) * Math.cos(to[0] - from[0]);
    double east = Math.cos(to[1]) * Math.sin(to[0] - from[0]);
    if (flattened) {
      return new double[] {east, Math.cos(from[1]) - outward};
    }
    double north = Math.sin(to[1]) * Math.cos(from[1]) - outward * Math.sin(from[1]);
    double sine = Math.sqrt(east * east + north * north);
    double angle =
        Math.atan2(sine, Math.sin(to[1]) * Math.sin(from[1]) + outward * Math.cos(from[1]));
    return sine == 0
        ? new double[] {angle, 0}
        : new double[] {angle / sine * east, angle / sine * north};
  }

  /** How far north an elevation lies, in the measure of an offset. */
  double northing(double angle) {
    return flattened ? -Math.cos(angle) : angle;
  }

  double elevationAt(double northing) {
    return flattened ? Math.acos(-northing) : northing;
  }

  /** The turn of an azimuth that lies nearest to the range. */
  double unwrapped(double angle) {
    double centre = (azimuth.lower() + azimuth.upper()) / 2;
    return centre + Math.IEEEremainder(angle - centre, 2 * Math.PI);
  }

  private double[] confine(double around, double up) {
    return new double[] {azimuth.confine(unwrapped(around)), elevation.confine(up)};
  }
}

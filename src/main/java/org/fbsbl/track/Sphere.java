package org.fbsbl.track;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.fbsbl.solver.manifold.Interval;

/**
 * Azimuth and elevation. Offsets are degrees along great circles, east and north, so a pole is like
 * any other place. A position is its unit vector, and then those to the east and to the north.
 */
public record Sphere(Names azimuth, Names elevation, Interval azimuths, Interval elevations)
    implements Factor {
  /** That of an azimuth of which nothing is known. */
  private static final double LARGEST_DEVIATION = 180 / Math.sqrt(3);

  private static final int EAST = 3;
  private static final int NORTH = 6;

  @Override
  public List<Names> names() {
    return List.of(azimuth, elevation);
  }

  @Override
  public double volume() {
    return azimuths.width()
        * Math.toDegrees(
            Math.sin(Math.toRadians(elevations.upper()))
                - Math.sin(Math.toRadians(elevations.lower())));
  }

  @Override
  public Fix read(double[] values, double[] deviations) {
    double[] position = position(Math.toRadians(values[0]), Math.toRadians(values[1]));
    double east = deviations[0] * position[NORTH + 2];
    double seen = deviations[0] < 0.99 * LARGEST_DEVIATION ? east : Math.max(east, deviations[1]);
    return new Fix(position, new double[] {seen * seen, deviations[1] * deviations[1]});
  }

  @Override
  public List<Course> write(Fix fix, double[] velocity) {
    double[] at = fix.position();
    double cos = at[NORTH + 2];
    double centre = (azimuths.lower() + azimuths.upper()) / 2;
    double around =
        centre + Math.IEEEremainder(Math.toDegrees(Math.atan2(at[1], at[0])) - centre, 360);
    return List.of(
        new Course(
            azimuths.confine(around),
            Math.min(LARGEST_DEVIATION, Math.sqrt(fix.variances()[0]) / cos),
            velocity[0] / cos),
        new Course(
            elevations.confine(Math.toDegrees(Math.atan2(at[2], cos))),
            Math.sqrt(fix.variances()[1]),
            velocity[1]));
  }

  @Override
  public double[] offset(double[] from, double[] to) {
    double east = along(from, EAST, to, 0);
    double north = along(from, NORTH, to, 0);
    double sin = Math.sqrt(east * east + north * north);
    double arc = Math.toDegrees(FastMath.atan2(sin, along(from, 0, to, 0)));
    return sin == 0 ? new double[] {arc, 0} : new double[] {east / sin * arc, north / sin * arc};
  }

  @Override
  public double[] moved(double[] from, double[] offset) {
    double degrees = Math.sqrt(offset[0] * offset[0] + offset[1] * offset[1]);
    double across = degrees == 0 ? 0 : Math.sin(Math.toRadians(degrees)) / degrees;
    double[] to = new double[3];
    Arrays.setAll(
        to,
        i ->
            Math.cos(Math.toRadians(degrees)) * from[i]
                + across * (offset[0] * from[EAST + i] + offset[1] * from[NORTH + i]));
    return position(Math.atan2(to[1], to[0]), Math.atan2(to[2], Math.hypot(to[0], to[1])));
  }

  /**
   * That of the rotation which is nearest to the projection from one tangent plane to the other.
   */
  @Override
  public double turn(double[] from, double[] to) {
    return FastMath.atan2(
        along(from, EAST, to, NORTH) - along(from, NORTH, to, EAST),
        along(from, EAST, to, EAST) + along(from, NORTH, to, NORTH));
  }

  private static double[] position(double azimuth, double elevation) {
    double cos = Math.cos(azimuth);
    double sin = Math.sin(azimuth);
    double out = Math.cos(elevation);
    double up = Math.sin(elevation);
    return new double[] {out * cos, out * sin, up, -sin, cos, 0, -up * cos, -up * sin, out};
  }

  private static double along(double[] one, int axis, double[] other, int otherAxis) {
    return one[axis] * other[otherAxis]
        + one[axis + 1] * other[otherAxis + 1]
        + one[axis + 2] * other[otherAxis + 2];
  }
}

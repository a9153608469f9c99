package org.fbsbl.model.array;

import java.io.Serializable;
import java.util.Locale;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.ProductDomain;
import org.fbsbl.track.Reciprocal;

/**
 * What an array tells of a source: a direction, and perhaps a distance or a speed. That is the last
 * coordinate of a position, as its inverse, in which the phases are about linear and the far field
 * is the point 0.
 *
 * @param least how near or how slow a source may be; infinite with neither
 */
public record Coordinates(Sky sky, Radial radial, double least) implements Serializable {
  /** What comes after the direction. */
  public enum Radial {
    NONE,
    DISTANCE,
    SPEED
  }

  public static Coordinates far(Sky sky) {
    return new Coordinates(sky, Radial.NONE, Double.POSITIVE_INFINITY);
  }

  public static Coordinates near(Sky sky, double nearestM) {
    return new Coordinates(sky, Radial.DISTANCE, nearestM);
  }

  /** For sensors whose places are in wavelengths at the slowest speed. */
  public static Coordinates withSpeed(double slowestMS) {
    return new Coordinates(Sky.HORIZON, Radial.SPEED, slowestMS);
  }

  public boolean hasDistance() {
    return radial == Radial.DISTANCE;
  }

  public boolean hasSpeed() {
    return radial == Radial.SPEED;
  }

  public int dimensions() {
    return sky.dimensions() + (radial == Radial.NONE ? 0 : 1);
  }

  public double[] position(Place place) {
    return radial == Radial.NONE
        ? sky.position(place)
        : ProductDomain.join(
            sky.position(place),
            new double[] {unit() / (hasSpeed() ? place.speedMS() : place.distanceM())});
  }

  public Place place(double[] position) {
    return place(sky.azimuthDeg(position), sky.elevationDeg(position), unit() / inverse(position));
  }

  public Place deviations(Location location) {
    return place(
        sky.azimuthStdDeg(location),
        sky.elevationStdDeg(location),
        unit()
            * Reciprocal.deviation(inverse(location.position()), inverse(location.deviations())));
  }

  /** 1/r, or the slowness as a share of the largest. */
  double inverse(double[] position) {
    return radial == Radial.NONE ? 0 : position[sky.dimensions()];
  }

  /** The distance or the speed whose coordinate is 1. */
  double unit() {
    return hasSpeed() ? least : 1;
  }

  /** For a message. */
  String describe(double[] position) {
    Place place = place(position);
    return String.format(Locale.ROOT, "%.1f°", place.azimuthDeg())
        + (sky.hasElevation()
            ? String.format(Locale.ROOT, " at %.1f° of elevation", place.elevationDeg())
            : "")
        + (hasSpeed() ? String.format(Locale.ROOT, " at %.0f m/s", place.speedMS()) : "");
  }

  private Place place(double azimuth, double elevation, double last) {
    return hasSpeed()
        ? new Place(azimuth, elevation, Double.POSITIVE_INFINITY, last)
        : new Place(azimuth, elevation, last);
  }
}

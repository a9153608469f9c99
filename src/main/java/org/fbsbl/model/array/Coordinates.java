package org.fbsbl.model.array;

import java.io.Serializable;
import java.util.Locale;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.manifold.ProductDomain;

/**
 * What an array tells of a source: a direction, and perhaps a distance. That is the last coordinate
 * of a position, as 1/r, so the far field is the point 0.
 *
 * @param nearestM how near a source may be; infinite in the far field
 */
public record Coordinates(Sky sky, double nearestM) implements Serializable {
  public static Coordinates far(Sky sky) {
    return new Coordinates(sky, Double.POSITIVE_INFINITY);
  }

  public boolean hasDistance() {
    return Double.isFinite(nearestM);
  }

  public int dimensions() {
    return sky.dimensions() + (hasDistance() ? 1 : 0);
  }

  public double[] position(Place place) {
    return hasDistance()
        ? ProductDomain.join(sky.position(place), new double[] {1 / place.distanceM()})
        : sky.position(place);
  }

  public Place place(double[] position) {
    return new Place(sky.azimuthDeg(position), sky.elevationDeg(position), 1 / nearness(position));
  }

  /**
   * The distance's comes from the 95% interval of 1/r, and is infinite if that holds the far field.
   */
  public Place deviations(Location location) {
    double nearness = nearness(location.position());
    double deviation = nearness(location.deviations());
    double room = nearness * nearness - Math.pow(Sky.Z * deviation, 2);
    return new Place(
        sky.azimuthStdDeg(location),
        sky.elevationStdDeg(location),
        room > 0 ? deviation / room : Double.POSITIVE_INFINITY);
  }

  /** 1/r. */
  double nearness(double[] position) {
    return hasDistance() ? position[sky.dimensions()] : 0;
  }

  /** For a message. */
  String describe(double[] position) {
    Place place = place(position);
    return String.format(Locale.ROOT, "%.1f°", place.azimuthDeg())
        + (sky.hasElevation()
            ? String.format(Locale.ROOT, " at %.1f° of elevation", place.elevationDeg())
            : "");
  }
}

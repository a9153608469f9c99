package org.fbsbl.model.array;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.model.Gridding;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.track.Space;

/** An array, and the region that a job asks it to search. */
public record Survey(SensorArray array, Region region) implements Serializable {
  private static final String ELEVATION = "elevation_range_deg";
  private static final String DISTANCE = "distance_range_m";

  /** Its keys, those of the sensors among them. */
  public static final List<String> KEYS =
      Stream.concat(ArrayKeys.KEYS.stream(), Stream.of("range_deg", ELEVATION, DISTANCE)).toList();

  public static Survey read(Section section, DataFiles files) {
    return of(section, new ArrayKeys(section, files).read(section.has(DISTANCE)));
  }

  /** From the keys for the ranges. */
  public static Survey of(Section section, Sensors sensors) {
    Span distances =
        section
            .peek(DISTANCE)
            .map(range -> outwards(range, "distances"))
            .orElse(Span.ALL_DISTANCES);
    if (section.has(ArrayKeys.SPEEDS)) {
      return withSpeed(section, sensors);
    }
    Optional<Span> elevations = section.peek(ELEVATION).map(Survey::elevations);
    Sky sky =
        elevations
            .map(span -> section.checked(ELEVATION, () -> sensors.sky(span, section.has(DISTANCE))))
            .orElse(sensors.sky());
    SensorArray array =
        SensorArray.of(
            sensors,
            section.has(DISTANCE) ? Coordinates.near(sky, distances.from()) : Coordinates.far(sky));
    Region all = array.coverage();
    Span around = Span.of(section.get("range_deg", Value::range, all.azimuthDeg().ends()));
    Span up = elevations.orElse(all.elevationDeg());
    if (sky.hasElevation()) {
      section.note(ELEVATION, up.ends());
    }
    if (section.has(DISTANCE)) {
      section.note(DISTANCE, distances.ends());
    }
    if (sensors instanceof ResponseTable) {
      requireMeasured(section, "range_deg", around, all.azimuthDeg().near(around));
      requireMeasured(section, ELEVATION, up, all.elevationDeg());
    } else if (!all.elevationDeg().holds(up)) {
      section.warn(
          ELEVATION,
          "spans both sides of a flat array, which it cannot tell apart. Every source is reported "
              + (sky == Sky.ABOVE ? "above" : "below")
              + " it.");
      up = sky == Sky.ABOVE ? new Span(0, up.to()) : new Span(up.from(), 0);
    }
    return new Survey(array, new Region(around, up, distances));
  }

  /**
   * Across a flat array a wave from above looks like a faster one, so speed takes the place of
   * elevation.
   */
  private static Survey withSpeed(Section section, Sensors sensors) {
    section.refuse("as " + ArrayKeys.SPEEDS + " is given", ELEVATION, DISTANCE);
    Span speeds = outwards(section.require(ArrayKeys.SPEEDS), "speeds");
    section.note(ArrayKeys.SPEEDS, speeds.ends());
    SensorArray array =
        section.checked(
            ArrayKeys.SPEEDS, () -> SensorArray.of(sensors, Coordinates.withSpeed(speeds.from())));
    Span around =
        Span.of(section.get("range_deg", Value::range, array.coverage().azimuthDeg().ends()));
    return new Survey(array, new Region(around, Span.ALL_ELEVATIONS, speeds));
  }

  public Continuum sample(Gridding gridding) {
    return region.sample(array, gridding);
  }

  /** The search for sources outside the region, if there can be any. */
  public Optional<Continuum> surroundings() {
    return region.surroundings(array).map(all -> all.sample(array, Gridding.SEARCH));
  }

  private static void requireMeasured(Section section, String key, Span wanted, Span measured) {
    if (!measured.holds(wanted)) {
      throw section.require(key).error("the manifold covers only " + measured);
    }
  }

  private static Span elevations(Value value) {
    if (!Span.ALL_ELEVATIONS.holds(Span.of(value.range()))) {
      throw value.expected("two rising angles within ±90°");
    }
    return Span.of(value.range());
  }

  static Span outwards(Value value, String name) {
    double[] ends = value.items().stream().mapToDouble(Value::numberOrInfinity).toArray();
    if (ends.length != 2 || !(ends[0] > 0 && ends[0] < ends[1])) {
      throw value.expected("two rising " + name + " above 0, of which the upper may be .inf");
    }
    return Span.of(ends);
  }

  public Space space() {
    return Bearings.space(array.coordinates(), region);
  }
}

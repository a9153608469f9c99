package org.fbsbl.model.array;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.track.Axis;
import org.fbsbl.track.Broadside;
import org.fbsbl.track.Factor;
import org.fbsbl.track.Ospa;
import org.fbsbl.track.Reciprocal;
import org.fbsbl.track.Space;
import org.fbsbl.track.Sphere;
import org.jspecify.annotations.Nullable;

/** Where the sources of one frame are, and the columns that say so. */
public record Bearings(Coordinates coordinates, List<Location> locations) {
  public static final String TRUE_AZIMUTH = "true_doa_deg";
  public static final String TRUE_ELEVATION = "true_elevation_deg";
  public static final String TRUE_DISTANCE = "true_distance_m";
  public static final String TRUE_SPEED = "true_speed_m_s";

  static final Quantity AZIMUTH = new Quantity("doa_deg", "angle (°)", 1, true, TRUE_AZIMUTH);
  static final Quantity ELEVATION =
      new Quantity("elevation_deg", "elevation (°)", 1, true, TRUE_ELEVATION);
  static final Quantity DISTANCE =
      new Quantity("distance_m", "distance (m)", 1, true, TRUE_DISTANCE);
  static final Quantity SPEED =
      new Quantity("speed_m_s", "apparent speed (m/s)", 1, true, TRUE_SPEED);

  /** A recovery that has some. */
  public interface Holder extends Recovery {
    Bearings bearings();

    @Override
    default @Nullable Double ospaDeg(Frame.Truth truth) {
      return bearings().ospaDeg(truth);
    }
  }

  /** One coordinate of a place, with its columns. */
  private record Field(Quantity quantity, String deviationColumn, ToDoubleFunction<Place> value) {
    Factor.Names names() {
      return new Factor.Names(
          quantity.column(), deviationColumn, deviationColumn.replaceAll("_std.*", "_rate"));
    }

    static Stream<Field> of(Coordinates coordinates) {
      List<Field> fields =
          new ArrayList<>(List.of(new Field(AZIMUTH, "doa_std_deg", Place::azimuthDeg)));
      if (coordinates.sky().hasElevation()) {
        fields.add(new Field(ELEVATION, "elevation_std_deg", Place::elevationDeg));
      }
      if (coordinates.hasDistance()) {
        fields.add(new Field(DISTANCE, "distance_std_m", Place::distanceM));
      }
      if (coordinates.hasSpeed()) {
        fields.add(new Field(SPEED, "speed_std_m_s", Place::speedMS));
      }
      return fields.stream();
    }

    Stream<ResultColumn> columns() {
      return Stream.of(
          ResultColumn.list(
              quantity.column(),
              Holder.class,
              found -> found.bearings().places().stream().mapToDouble(value).toArray()),
          ResultColumn.list(
              deviationColumn,
              Holder.class,
              found -> found.bearings().deviations().stream().mapToDouble(value).toArray()));
    }
  }

  public static List<ResultColumn> columns(Coordinates coordinates) {
    return Field.of(coordinates).flatMap(Field::columns).toList();
  }

  public static List<Quantity> quantities(Coordinates coordinates) {
    return Field.of(coordinates).map(Field::quantity).toList();
  }

  static Space space(Coordinates coordinates, Region region) {
    List<Factor.Names> names = Field.of(coordinates).map(Field::names).toList();
    Interval around =
        new Interval(
            region.azimuthDeg().from(), region.azimuthDeg().to(), region.azimuthDeg().isFullTurn());
    Factor direction =
        coordinates.sky().hasElevation()
            ? new Sphere(
                names.get(0),
                names.get(1),
                around,
                new Interval(region.elevationDeg().from(), region.elevationDeg().to(), false))
            : coordinates.sky() == Sky.LINE
                ? new Broadside(
                    names.get(0),
                    new Interval(
                        Math.sin(Math.toRadians(around.lower())),
                        Math.sin(Math.toRadians(around.upper())),
                        false))
                : new Axis(names.get(0), around);
    return new Space(
        coordinates.radial() == Coordinates.Radial.NONE
            ? List.of(direction)
            : List.of(
                direction,
                new Reciprocal(
                    names.get(names.size() - 1),
                    new Interval(1 / region.radial().to(), 1 / region.radial().from(), false))));
  }

  /** The truth beside the azimuths. */
  public static List<String> truthLists(Coordinates coordinates) {
    return Field.of(coordinates)
        .skip(1)
        .map(field -> Objects.requireNonNull(field.quantity().truth()))
        .toList();
  }

  /** The truth of a simulated frame, beside that of its channel. */
  public static Frame.Truth truth(
      Coordinates coordinates, List<Place> places, @Nullable FlatMatrix channel) {
    return new Frame.Truth(
        null,
        null,
        places.stream().mapToDouble(Place::azimuthDeg).toArray(),
        channel,
        Field.of(coordinates)
            .skip(1)
            .collect(
                Collectors.toMap(
                    field -> Objects.requireNonNull(field.quantity().truth()),
                    field -> places.stream().mapToDouble(field.value()).toArray())));
  }

  /**
   * Empty unless a frame's truth has the whole direction. A NaN azimuth is padding, and a source
   * without a distance is far.
   */
  private static Optional<List<Place>> truePlaces(Coordinates coordinates, Frame.Truth truth) {
    double[] azimuths = truth.anglesDeg();
    double[] elevations = truth.lists().get(TRUE_ELEVATION);
    double[] distances = truth.lists().get(TRUE_DISTANCE);
    if (azimuths == null || (elevations == null && coordinates.sky().hasElevation())) {
      return Optional.empty();
    }
    return Optional.of(
        IntStream.range(0, azimuths.length)
            .filter(i -> Double.isFinite(azimuths[i]))
            .mapToObj(
                i ->
                    new Place(
                        azimuths[i],
                        entry(TRUE_ELEVATION, elevations, i, 0),
                        entry(TRUE_DISTANCE, distances, i, Double.POSITIVE_INFINITY),
                        entry(
                            TRUE_SPEED,
                            truth.lists().get(TRUE_SPEED),
                            i,
                            Double.POSITIVE_INFINITY)))
            .toList());
  }

  /**
   * The same as positions on the manifold, which also takes the speed where that is a coordinate.
   */
  public static Optional<List<double[]>> truePositions(Coordinates coordinates, Frame.Truth truth) {
    return truePlaces(coordinates, truth)
        .filter(places -> !coordinates.hasSpeed() || truth.lists().get(TRUE_SPEED) != null)
        .map(places -> places.stream().map(coordinates::position).toList());
  }

  public List<Place> places() {
    return locations.stream().map(location -> coordinates.place(location.position())).toList();
  }

  public List<Place> deviations() {
    return locations.stream().map(coordinates::deviations).toList();
  }

  private @Nullable Double ospaDeg(Frame.Truth truth) {
    if (coordinates.sky().hasElevation()) {
      return truePlaces(coordinates, truth)
          .map(expected -> Ospa.between(places(), expected, Place::degreesTo))
          .orElse(null);
    }
    return truth.anglesDeg() == null
        ? null
        : Ospa.degrees(
            places().stream().mapToDouble(Place::azimuthDeg).toArray(),
            truth.anglesDeg(),
            coordinates.sky() != Sky.LINE);
  }

  private static double entry(String name, double @Nullable [] list, int index, double absent) {
    if (list != null && (index >= list.length || Double.isNaN(list[index]))) {
      throw new IllegalArgumentException(
          name + " has no value at index " + index + ", expected one for each of " + TRUE_AZIMUTH);
    }
    return list == null ? absent : list[index];
  }
}

package org.fbsbl.sensing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.model.array.Geometry;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.array.Region;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.array.Sensors;
import org.fbsbl.model.array.Sky;
import org.fbsbl.model.array.Span;
import org.fbsbl.model.array.Survey;
import org.fbsbl.model.doa.Directions;
import org.fbsbl.model.doa.DoaModel;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Observation;
import org.fbsbl.solver.noise.Finding;

/**
 * The directions of the sources at an array, in the conventions of model.type: doa.
 *
 * <pre>{@code
 * List<DirectionFinder.Source> sources = DirectionFinder.uniformLine(16, 0.5, 1).find(y);
 * }</pre>
 *
 * <p>Immutable and safe to share between threads. Use one for all frames. A wrong argument throws
 * {@link IllegalArgumentException}.
 */
public final class DirectionFinder {
  private final DoaModel model;
  private final Fbsbl solver;

  /**
   * The elevation and its deviation are 0 unless elevation is on. powerDb is the unbiased power.
   */
  public record Source(
      double azimuthDeg,
      double azimuthStdDeg,
      double elevationDeg,
      double elevationStdDeg,
      double powerDb) {}

  /**
   * From the origin of the positions. The deviation is infinite for a source that may be in the far
   * field.
   */
  public record Distance(double metres, double stdM) {}

  /**
   * All that a frame gave.
   *
   * @param distances one for each source, or none unless distance is on
   * @param faults as the column of that name has them, such as dead_row:3
   * @param estimate has the suspect sensors, the noise and the model's error
   */
  public record Result(
      List<Source> sources, List<Distance> distances, List<String> faults, Estimate estimate) {}

  private DirectionFinder(DoaModel model, Fbsbl solver) {
    this.model = model;
    this.solver = solver;
  }

  /** Angles count from broadside. phaseSign is 1 or −1. */
  public static DirectionFinder uniformLine(int sensors, double spacingWavelengths, int phaseSign) {
    require(
        sensors > 1
            && spacingWavelengths > 0
            && Double.isFinite(spacingWavelengths)
            && Math.abs(phaseSign) == 1,
        "a line needs two or more sensors, a spacing above 0, and a phase sign of 1 or -1");
    return over(SensorArray.uniformLine(sensors, spacingWavelengths, phaseSign, null));
  }

  /** Each position is {x, y} or {x, y, z}. The azimuth counts from the x axis. */
  public static DirectionFinder of(double[][] positionsM, double wavelengthM, int phaseSign) {
    require(
        positionsM.length > 1
            && Arrays.stream(positionsM)
                .allMatch(
                    p ->
                        (p.length == 2 || p.length == 3)
                            && Arrays.stream(p).allMatch(Double::isFinite)),
        "an array needs two or more positions, each {x, y} or {x, y, z}");
    require(
        wavelengthM > 0 && Double.isFinite(wavelengthM) && Math.abs(phaseSign) == 1,
        "the wavelength must be above 0, and the phase sign 1 or -1");
    List<Vector3D> places =
        Arrays.stream(positionsM).map(p -> new Vector3D(Arrays.copyOf(p, 3))).toList();
    return over(
        SensorArray.of(
            Geometry.inMetres(places, false, wavelengthM, phaseSign, null),
            Coordinates.far(Sky.HORIZON)));
  }

  /** Lists only the sources between two azimuths. */
  public DirectionFinder withRange(double fromDeg, double toDeg) {
    return with(
        model.array(),
        new Region(new Span(fromDeg, toDeg), region().elevationDeg(), region().radial()));
  }

  /** Turns elevation on. A flat array takes a range on one of its sides. */
  public DirectionFinder withElevation(double fromDeg, double toDeg) {
    Sensors sensors = model.array().sensors();
    Span range = new Span(fromDeg, toDeg);
    SensorArray array =
        SensorArray.of(
            sensors,
            new Coordinates(
                sensors.sky(range, coordinates().hasDistance()),
                coordinates().radial(),
                coordinates().least()));
    require(
        fromDeg < toDeg && array.coverage().elevationDeg().holds(range),
        "the elevations must rise, and lie within " + array.coverage().elevationDeg());
    return with(array, new Region(region().azimuthDeg(), range, region().radial()));
  }

  /** Turns distance on, for an array that was given in metres. The upper end may be infinite. */
  public DirectionFinder withDistance(double fromM, double toM) {
    require(fromM > 0 && fromM < toM, "the distances must rise, and lie above 0");
    Sensors sensors = model.array().sensors();
    require(
        sensors instanceof Geometry geometry && !Double.isNaN(geometry.wavelengthM()),
        "distances in metres need the wavelength, so give the positions in metres");
    Sky sky =
        coordinates().sky().hasElevation()
            ? sensors.sky(region().elevationDeg(), true)
            : coordinates().sky();
    return with(
        SensorArray.of(sensors, Coordinates.near(sky, fromM)),
        new Region(region().azimuthDeg(), region().elevationDeg(), new Span(fromM, toM)));
  }

  /** For other settings of the adaptive schedule. */
  public DirectionFinder withSolver(Fbsbl other) {
    require(other.algorithm() == Algorithm.ADAPTIVE, "only the adaptive schedule leaves the grid");
    return new DirectionFinder(model, other);
  }

  /** From sensors × snapshots; the strongest source first. */
  public List<Source> find(Matrix y) {
    return solve(Observation.of(y)).sources();
  }

  /** From snapshots, or from {@link Observation#ofCovariance their covariance}. */
  public Result solve(Observation frame) {
    Estimate estimate = solver.solve(model.dictionary(), frame);
    Directions found = model.interpret(estimate);
    List<Place> places = found.bearings().places();
    List<Place> deviations = found.bearings().deviations();
    List<Source> sources =
        IntStream.range(0, places.size())
            .mapToObj(
                k ->
                    new Source(
                        places.get(k).azimuthDeg(),
                        deviations.get(k).azimuthDeg(),
                        places.get(k).elevationDeg(),
                        deviations.get(k).elevationDeg(),
                        found.arrivals().unbiasedPowersDb()[k]))
            .toList();
    return new Result(
        sources,
        IntStream.range(0, coordinates().hasDistance() ? places.size() : 0)
            .mapToObj(k -> new Distance(places.get(k).distanceM(), deviations.get(k).distanceM()))
            .toList(),
        estimate.findings().stream().map(Finding::label).toList(),
        estimate);
  }

  private static DirectionFinder over(SensorArray array) {
    return new DirectionFinder(
        DoaModel.of(new Survey(array, array.coverage()), Gridding.SEARCH, WeightStructure.NONE),
        Fbsbl.defaults());
  }

  private Region region() {
    return model.survey().region();
  }

  private Coordinates coordinates() {
    return model.array().coordinates();
  }

  private DirectionFinder with(SensorArray array, Region region) {
    return new DirectionFinder(
        DoaModel.of(new Survey(array, region), Gridding.SEARCH, WeightStructure.NONE), solver);
  }

  static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}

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
import org.fbsbl.solver.Fbsbl;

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
    return with(model.array(), new Span(fromDeg, toDeg), model.survey().region().elevationDeg());
  }

  /** Turns elevation on. A flat array takes a range on one of its sides. */
  public DirectionFinder withElevation(double fromDeg, double toDeg) {
    Sensors sensors = model.array().sensors();
    Span range = new Span(fromDeg, toDeg);
    SensorArray array = SensorArray.of(sensors, Coordinates.far(sensors.sky(range, false)));
    require(
        fromDeg < toDeg && array.coverage().elevationDeg().holds(range),
        "the elevations must rise, and lie within " + array.coverage().elevationDeg());
    return with(array, model.survey().region().azimuthDeg(), range);
  }

  /** For other settings of the adaptive schedule. */
  public DirectionFinder withSolver(Fbsbl other) {
    require(other.algorithm() == Algorithm.ADAPTIVE, "only the adaptive schedule leaves the grid");
    return new DirectionFinder(model, other);
  }

  /** From sensors × snapshots; the strongest source first. */
  public List<Source> find(Matrix y) {
    Directions found = model.interpret(solver.solve(model.dictionary(), y));
    List<Place> places = found.bearings().places();
    List<Place> deviations = found.bearings().deviations();
    return IntStream.range(0, places.size())
        .mapToObj(
            k ->
                new Source(
                    places.get(k).azimuthDeg(),
                    deviations.get(k).azimuthDeg(),
                    places.get(k).elevationDeg(),
                    deviations.get(k).elevationDeg(),
                    found.arrivals().unbiasedPowersDb()[k]))
        .toList();
  }

  private static DirectionFinder over(SensorArray array) {
    return new DirectionFinder(
        DoaModel.of(new Survey(array, array.coverage()), Gridding.SEARCH, WeightStructure.NONE),
        Fbsbl.defaults());
  }

  private DirectionFinder with(SensorArray array, Span azimuths, Span elevations) {
    return new DirectionFinder(
        DoaModel.of(
            new Survey(array, new Region(azimuths, elevations, array.coverage().distanceM())),
            Gridding.SEARCH,
            WeightStructure.NONE),
        solver);
  }

  static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}

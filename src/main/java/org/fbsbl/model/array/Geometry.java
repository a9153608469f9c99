package org.fbsbl.model.array;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Sinc;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.jspecify.annotations.Nullable;

/**
 * Ideal sensors at known places.
 *
 * @param places in wavelengths
 * @param line whether they were given as a line, whose angles count from broadside
 * @param wavelengthM NaN if the job does not tell it
 */
public record Geometry(
    List<Vector3D> places, boolean line, double wavelengthM, int phaseSign, Matrix gains)
    implements Sensors {
  /** An array that is thinner than this share of its size has no extent in that direction. */
  private static final double THIN = 1e-6;

  /** In wavelengths. A smaller array tells no direction. */
  public static final double LEAST_APERTURE = 0.01;

  public static Geometry uniformLine(
      int sensors, double spacing, double wavelengthM, int phaseSign, @Nullable Matrix gains) {
    return new Geometry(
        IntStream.range(0, sensors).mapToObj(n -> new Vector3D(n * spacing, 0, 0)).toList(),
        true,
        wavelengthM,
        phaseSign,
        Sensors.gainsOf(gains, sensors));
  }

  public static Geometry inMetres(
      List<Vector3D> places,
      boolean line,
      double wavelengthM,
      int phaseSign,
      @Nullable Matrix gains) {
    return new Geometry(
        places.stream()
            .map(
                p ->
                    new Vector3D(
                        p.getX() / wavelengthM, p.getY() / wavelengthM, p.getZ() / wavelengthM))
            .toList(),
        line,
        wavelengthM,
        phaseSign,
        Sensors.gainsOf(gains, places.size()));
  }

  /** The same sensors at a multiple of the frequency. */
  public Geometry times(double factor) {
    return new Geometry(
        places.stream().map(place -> place.scalarMultiply(factor)).toList(),
        line,
        wavelengthM / factor,
        phaseSign,
        gains);
  }

  /** The largest distance between two sensors, in wavelengths. */
  public double aperture() {
    return places.stream()
        .flatMapToDouble(one -> places.stream().mapToDouble(one::distance))
        .max()
        .orElse(0);
  }

  @Override
  public Sky sky() {
    return line ? Sky.LINE : Sky.HORIZON;
  }

  @Override
  public Sky sky(Span elevationDeg, boolean nearField) {
    if (isStraight(places)) {
      throw new IllegalArgumentException(
          "sensors on one line tell only the angle to that line, and no elevation beside it. Remove"
              + " elevation_range_deg, or give positions_m that span a plane");
    }
    double level = nearField ? 0 : places.get(0).getZ();
    double size = axis(places).getNorm();
    boolean flat = places.stream().allMatch(place -> Math.abs(place.getZ() - level) <= THIN * size);
    return !flat ? Sky.SPHERE : elevationDeg.centre() >= 0 ? Sky.ABOVE : Sky.BELOW;
  }

  @Override
  public Manifold response(Coordinates coordinates) {
    if (coordinates.hasDistance() && places.size() <= coordinates.dimensions()) {
      throw new IllegalArgumentException(
          places.size()
              + " sensors are too few to tell a distance as well; remove distance_range_m");
    }
    if (!coordinates.sky().hasElevation()
        && places.stream()
            .allMatch(
                place ->
                    place.getX() == places.get(0).getX() && place.getY() == places.get(0).getY())) {
      throw new IllegalArgumentException(
          "an array needs sensors in two or more places of the x–y plane");
    }
    if (coordinates.hasSpeed()) {
      if (isStraight(
          places.stream().map(place -> new Vector3D(place.getX(), place.getY(), 0)).toList())) {
        throw new IllegalArgumentException(
            "sensors on one line cannot tell a wave's speed from its angle; give speed_m_s, or"
                + " positions_m that span a plane");
      }
      return new SlownessResponse(
          new PlanarResponse(phases(Vector3D::getX), phases(Vector3D::getY), gains));
    }
    if (coordinates.dimensions() > 1) {
      return new SpaceResponse(this, coordinates);
    }
    return line
        ? new PhaseRamp(phases(Vector3D::getX), gains)
        : new PlanarResponse(phases(Vector3D::getX), phases(Vector3D::getY), gains);
  }

  @Override
  public Region coverage(Sky sky) {
    return new Region(
        new Span(-sky.limitDeg(), sky.limitDeg()),
        new Span(sky == Sky.ABOVE ? 0 : -90, sky == Sky.BELOW ? 0 : 90),
        Span.ALL_DISTANCES);
  }

  /** Between sensors d apart, the field has the coherence sinc(2d / λ). */
  @Override
  public Matrix isotropicCoherence() {
    Matrix coherence = gains.times(gains.adjoint()).scaled(places.size() / gains.energy());
    for (int m = 0; m < places.size(); m++) {
      for (int n = 0; n < places.size(); n++) {
        double factor = new Sinc(true).value(2 * places.get(m).distance(places.get(n)));
        coherence.set(m, n, factor * coherence.re(m, n), factor * coherence.im(m, n));
      }
    }
    return coherence;
  }

  private static boolean isStraight(List<Vector3D> places) {
    Vector3D axis = axis(places);
    return places.stream()
        .allMatch(
            place ->
                place.subtract(places.get(0)).crossProduct(axis).getNorm()
                    <= THIN * axis.getNormSq());
  }

  /** From the first sensor to the furthest. */
  private static Vector3D axis(List<Vector3D> places) {
    return places.stream()
        .map(place -> place.subtract(places.get(0)))
        .max(Comparator.comparingDouble(Vector3D::getNorm))
        .orElseThrow();
  }

  private double[] phases(ToDoubleFunction<Vector3D> axis) {
    return places.stream()
        .mapToDouble(place -> phaseSign * 2 * Math.PI * axis.applyAsDouble(place))
        .toArray();
  }
}

package org.fbsbl.model.array;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Metric;
import org.fbsbl.solver.manifold.Phasors;

/**
 * A wave from a point in the direction u, at the distance 1/w. At a sensor p, with s = p·u, the
 * path is q times that to the origin, and shorter by δ:
 *
 * <pre>
 *   q = √(1 − 2ws + w²‖p‖²),   δ = (2s − w‖p‖²) / (1 + q),   a = g exp(±j2π δ / λ) / q
 * </pre>
 *
 * Both stay exact as w goes to 0, where the wave is plane.
 */
final class SpaceResponse implements Manifold {
  private static final long serialVersionUID = 1;

  /** Of q. A source never sits right on a sensor. */
  private static final double NEAREST = 1e-2;

  private static final int SAMPLES = 64;

  private final Geometry geometry;
  private final Coordinates coordinates;
  private final double[] resolution;

  /** A row for each sensor, with x, y and z times the wavenumber. */
  private final Matrix phaseRates;

  SpaceResponse(Geometry geometry, Coordinates coordinates) {
    this.geometry = geometry;
    this.coordinates = coordinates;
    phaseRates = columns(geometry.places()).adjoint().scaled(wavenumber());
    Region all = geometry.coverage(coordinates.sky());
    Grid coarse =
        new Region(
                all.azimuthDeg(),
                all.elevationDeg(),
                new Span(coordinates.least(), Double.POSITIVE_INFINITY))
            .grid(coordinates, new double[] {1, 1, 1}, Double.MIN_NORMAL);
    resolution = Metric.resolution(this, coarse.withPoints(SAMPLES).positions());
    if (coordinates.sky().hasElevation()) {
      Arrays.fill(
          resolution,
          0,
          2,
          Math.min(resolution[0], resolution[1])); // East and north turn with the azimuth.
    }
  }

  @Override
  public int rows() {
    return geometry.places().size();
  }

  @Override
  public Matrix response(double... position) {
    Vector3D towards = coordinates.sky().frame(position)[0];
    double w = nearness(position);
    if (w == 0) {
      return Gains.applied(
          geometry.gains(),
          Gains.phasors(phaseRates.times(Matrix.vector(towards.toArray())).rowMajorRe()));
    }
    double[] falls = new double[rows()];
    Matrix column =
        Phasors.of(
            geometry.gains(),
            n -> {
              Vector3D p = geometry.places().get(n);
              double s = dot(p, towards);
              double q = ratio(p, s, w);
              falls[n] = 1 / q;
              return wavenumber() * (2 * s - w * p.getNormSq()) / (1 + q);
            });
    return column.withRowsScaled(falls);
  }

  @Override
  public Matrix jacobian(double[] position, Matrix response) {
    Vector3D[] frame = coordinates.sky().frame(position);
    if (!coordinates.hasDistance()) {
      Matrix rates = phaseRates.times(columns(Arrays.asList(frame).subList(1, frame.length)));
      return Metric.across(response, Gains.applied(response, Gains.imaginary(rates)));
    }
    double w = nearness(position);
    Matrix slopes = Matrix.zeros(rows(), position.length, true);
    for (int n = 0; n < rows(); n++) {
      Vector3D p = geometry.places().get(n);
      double s = dot(p, frame[0]);
      double q = ratio(p, s, w);
      for (int i = 1; i < frame.length; i++) {
        double rise = dot(p, frame[i]) / q; // ∂δ, while ∂q = −w ∂δ
        setSlope(slopes, response, n, i - 1, w * rise / q, wavenumber() * rise);
      }
      double stretch = (w * p.getNormSq() - s) / q; // ∂q/∂w
      double rise = -(p.getNormSq() + (2 * s - w * p.getNormSq()) / (1 + q) * stretch) / (1 + q);
      setSlope(
          slopes,
          response,
          n,
          frame.length - 1,
          -geometry.wavelengthM() * stretch / q,
          geometry.wavelengthM() * wavenumber() * rise);
    }

    return Metric.across(response, slopes);
  }

  @Override
  public double[] resolution() {
    return resolution.clone();
  }

  private static Matrix columns(List<Vector3D> vectors) {
    return Matrix.beside(
        3, vectors.stream().map(vector -> Matrix.vector(vector.toArray())).toList());
  }

  /** An entry's slope is the entry times that of its logarithm. */
  private static void setSlope(
      Matrix slopes, Matrix response, int n, int direction, double growth, double turn) {
    slopes.set(
        n,
        direction,
        growth * response.re(n, 0) - turn * response.im(n, 0),
        growth * response.im(n, 0) + turn * response.re(n, 0));
  }

  /** w, in units of the wavelength. */
  private double nearness(double[] position) {
    return coordinates.hasDistance() ? coordinates.inverse(position) * geometry.wavelengthM() : 0;
  }

  private double wavenumber() {
    return geometry.phaseSign() * 2 * Math.PI;
  }

  private static double ratio(Vector3D p, double s, double w) {
    return w == 0
        ? 1
        : Math.sqrt(Math.max(NEAREST * NEAREST, 1 - 2 * w * s + w * w * p.getNormSq()));
  }

  /** The library's is exact to the last bit, and ten times as slow. */
  static double dot(Vector3D a, Vector3D b) {
    return a.getX() * b.getX() + a.getY() * b.getY() + a.getZ() * b.getZ();
  }
}

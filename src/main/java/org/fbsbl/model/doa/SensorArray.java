package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Sinc;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.fbsbl.solver.manifold.Phasors;
import org.jspecify.annotations.Nullable;

/**
 * Where the sensors are, and how a plane wave reaches them. Its manifold runs over sin θ on a line,
 * and over θ in radians in a plane.
 */
public record SensorArray(Manifold manifold, boolean planar, double[] x, double[] y, Matrix gains)
    implements Serializable {
  /** The field's search factors an N × N matrix some ten times. */
  private static final int MOST_DIFFUSE_SENSORS = 256;

  public SensorArray {
    if (!(manifold.resolution()[0] > 0 && Double.isFinite(manifold.resolution()[0]))) {
      throw new IllegalArgumentException("an array needs sensors in two or more places");
    }
  }

  /** Positions are in wavelengths; {@code gains} is one column, or null for a calibrated array. */
  public static SensorArray line(double[] positions, int phaseSign, @Nullable Matrix gains) {
    Matrix own = orUnit(gains, positions.length);
    return new SensorArray(
        new PhaseRamp(phases(positions, phaseSign), own),
        false,
        positions,
        new double[positions.length],
        own);
  }

  public static SensorArray uniformLine(
      int sensors, double spacing, int phaseSign, @Nullable Matrix gains) {
    return line(
        IntStream.range(0, sensors).mapToDouble(n -> n * spacing).toArray(), phaseSign, gains);
  }

  public static SensorArray plane(double[] x, double[] y, int phaseSign, @Nullable Matrix gains) {
    Matrix own = orUnit(gains, x.length);
    return new SensorArray(
        new PlanarResponse(phases(x, phaseSign), phases(y, phaseSign), own), true, x, y, own);
  }

  /** The coherence of an isotropic field for the solver to try. Empty where that is white. */
  public Optional<Matrix> diffuseCoherence() {
    if (x.length > MOST_DIFFUSE_SENSORS) {
      return Optional.empty();
    }
    double shared = 0;
    for (int m = 0; m < x.length; m++) {
      for (int n = 0; n < x.length; n++) {
        shared += m == n ? 0 : Math.pow(sinc(m, n), 2);
      }
    }
    return shared > 1e-4 * x.length ? Optional.of(isotropicCoherence()) : Optional.empty();
  }

  /** The covariance of an isotropic field behind the gains, with a mean power of 1. */
  Matrix isotropicCoherence() {
    Matrix coherence = gains.times(gains.adjoint()).scaled(x.length / gains.energy());
    for (int m = 0; m < x.length; m++) {
      for (int n = 0; n < x.length; n++) {
        double factor = sinc(m, n);
        coherence.set(m, n, factor * coherence.re(m, n), factor * coherence.im(m, n));
      }
    }
    return coherence;
  }

  /** Between sensors d apart, an isotropic field has the coherence sinc(2d / λ). */
  private double sinc(int m, int n) {
    return new Sinc(true).value(2 * Math.hypot(x[m] - x[n], y[m] - y[n]));
  }

  /** The largest angle in either direction. */
  public double limitDeg() {
    return planar ? 180 : 90;
  }

  /** A grid over all angles. */
  public Grid fullGrid(int points) {
    return new LineGrid(new Interval(position(-limitDeg()), position(limitDeg()), planar), points);
  }

  public double position(double angleDeg) {
    return planar ? Math.toRadians(angleDeg) : Math.sin(Math.toRadians(angleDeg));
  }

  public double angleDeg(double position) {
    return Math.toDegrees(planar ? position : Math.asin(Math.max(-1, Math.min(1, position))));
  }

  /** The angle that the opposite phase sign would give. */
  public double mirrored(double angleDeg) {
    return planar ? angleDeg + 180 : -angleDeg;
  }

  /** Half the angle that position ± deviation spans: the slope's answer, but finite at endfire. */
  double deviationDeg(double position, double deviation) {
    return (angleDeg(position + deviation) - angleDeg(position - deviation)) / 2;
  }

  private static double[] phases(double[] wavelengths, int sign) {
    return Arrays.stream(wavelengths).map(position -> sign * 2 * Math.PI * position).toArray();
  }

  private static Matrix orUnit(@Nullable Matrix gains, int sensors) {
    if (gains != null && gains.rows() != sensors) {
      throw new IllegalArgumentException(
          "the calibration has "
              + gains.rows()
              + " gains, expected one for each of "
              + sensors
              + " sensors");
    }
    return gains == null ? Phasors.unitGains(sensors) : gains;
  }
}

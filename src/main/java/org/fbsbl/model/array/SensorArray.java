package org.fbsbl.model.array;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Alias;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.jspecify.annotations.Nullable;

/** Some sensors, the coordinates that they are asked for, and their response over those. */
public record SensorArray(Sensors sensors, Coordinates coordinates, Manifold manifold)
    implements Serializable {
  /** The field's search factors an N × N matrix some ten times. */
  private static final int MOST_DIFFUSE_SENSORS = 256;

  /**
   * Of a table's power, −20 dB. Each sample is left out for this, so the real error is far smaller.
   */
  private static final double ROUGH_TABLE = 0.01;

  public static SensorArray of(Sensors sensors, Coordinates coordinates) {
    return new SensorArray(sensors, coordinates, sensors.response(coordinates));
  }

  /** The spacing is in wavelengths; gains is one column, or null for a calibrated array. */
  public static SensorArray uniformLine(
      int sensors, double spacing, int phaseSign, @Nullable Matrix gains) {
    return of(
        Geometry.uniformLine(sensors, spacing, Double.NaN, phaseSign, gains),
        Coordinates.far(Sky.LINE));
  }

  public Sky sky() {
    return coordinates.sky();
  }

  public Region coverage() {
    return sensors.coverage(sky());
  }

  /** The coherence of an isotropic field for the solver to try. Empty where that is white. */
  public Optional<Matrix> diffuseCoherence() {
    if (manifold.rows() > MOST_DIFFUSE_SENSORS) {
      return Optional.empty();
    }
    Matrix coherence = sensors.isotropicCoherence();
    double own = IntStream.range(0, coherence.rows()).mapToDouble(n -> coherence.power(n, n)).sum();
    return coherence.energy() - own > 1e-4 * own ? Optional.of(coherence) : Optional.empty();
  }

  /** A grid over all angles of an array with one coordinate. */
  public Grid fullGrid(int points) {
    Span all = coverage().azimuthDeg();
    return new LineGrid(
        new Interval(position(all.from()), position(all.to()), all.isFullTurn()), points);
  }

  /** The first coordinate of a direction. */
  public double position(double azimuthDeg) {
    return sky().position(Place.at(azimuthDeg))[0];
  }

  /** Doubts about a search of some of its positions. key names the range of angles. */
  public List<String> warnings(Continuum search, String key) {
    // On a line, likeness depends on the offset alone, so one reference sees every alias.
    Stream<String> aliases =
        Alias.find(search, manifold instanceof PhaseRamp ? 1 : 180).stream()
            .filter(alias -> !isEndfire(alias.one()) || !isEndfire(alias.other()))
            .map(
                alias ->
                    "the array aliases: it cannot tell "
                        + coordinates.describe(alias.one())
                        + " from "
                        + coordinates.describe(alias.other())
                        + ". Narrow "
                        + key
                        + (sky().hasElevation() ? " or elevation_range_deg" : "")
                        + " to where the sources are.");
    return Stream.concat(aliases, roughness().stream()).toList();
  }

  /** The two ends of every half-wavelength line look alike. */
  private boolean isEndfire(double[] position) {
    return sky() == Sky.LINE && 1 - Math.abs(position[0]) < manifold.resolution()[0] / 4;
  }

  /** A warning for a table that cannot be interpolated. */
  public Optional<String> roughness() {
    return manifold instanceof MeasuredResponse measured && measured.error() > ROUGH_TABLE
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the manifold is too coarse or too noisy to interpolate well: its other angles"
                    + " predict each one only to %.0f dB. Measure it in finer steps.",
                10 * Math.log10(measured.error())))
        : Optional.empty();
  }
}

package org.fbsbl.track;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** The coordinates in which a model's sources move. With none, it has no tracks. */
public record Space(List<Factor> factors) implements Serializable {
  public static final Space NONE = new Space(List.of());

  /** A frame's further sources are left out, which bounds the work. */
  public static final int MOST_DETECTIONS = 16;

  /** Of a factor's extent: the finest and the coarsest error bar that is believed. */
  private static final double FINEST = 1e-7;

  private static final double COARSEST = 0.3;

  public Space and(Space other) {
    return new Space(Stream.concat(factors.stream(), other.factors.stream()).toList());
  }

  public List<Factor.Names> names() {
    return factors.stream().flatMap(factor -> factor.names().stream()).toList();
  }

  /** The factor of the azimuth, if there is one. */
  public Optional<Factor> direction() {
    return factors.stream()
        .filter(factor -> factor.names().get(0).value().equals("doa_deg"))
        .findFirst();
  }

  /** Between a frame's tracks and its true azimuths and elevations, in which NaN is padding. */
  public double ospaDeg(List<List<Factor.Course>> points, double[][] truth) {
    int first = names().indexOf(direction().orElseThrow().names().get(0));
    boolean raised = truth.length > 1;
    return Ospa.between(
        points.stream()
            .map(
                point ->
                    towards(point.get(first).value(), raised ? point.get(first + 1).value() : 0))
            .toList(),
        IntStream.range(0, Math.min(truth[0].length, truth[truth.length - 1].length))
            .filter(k -> Double.isFinite(truth[0][k]))
            .mapToObj(k -> towards(truth[0][k], raised ? truth[1][k] : 0))
            .toList(),
        (one, other) -> Math.toDegrees(2 * Math.asin(Math.min(1, one.distance(other) / 2))));
  }

  private static Vector3D towards(double azimuthDeg, double elevationDeg) {
    return new Vector3D(Math.toRadians(azimuthDeg), Math.toRadians(elevationDeg));
  }

  /**
   * A frame's sources. Each array of values and deviations is one list of the estimates, in the
   * order of {@link #names}. The evidences may be missing.
   */
  public List<Detection> detections(
      double[][] values, double[][] deviations, double[] powersDb, double[] logEvidences) {
    int count = Math.min(MOST_DETECTIONS, powersDb.length);
    for (int i = 0; i < values.length; i++) {
      count = Math.min(count, Math.min(values[i].length, deviations[i].length));
    }
    List<Detection> detections = new ArrayList<>(count);
    for (int k = 0; k < count; k++) {
      Factor.Fix[] fixes = new Factor.Fix[factors.size()];
      boolean finite = true;
      for (int f = 0, first = 0; f < fixes.length; first += factors.get(f++).names().size()) {
        Factor factor = factors.get(f);
        fixes[f] =
            bounded(
                factor.read(
                    entries(values, first, factor, k), entries(deviations, first, factor, k)),
                factor.extent());
        finite &= Double.isFinite(fixes[f].position()[0]);
      }
      if (finite) {
        detections.add(
            new Detection(
                fixes, powersDb[k], k < logEvidences.length ? logEvidences[k] : Double.NaN));
      }
    }
    return detections;
  }

  private static double[] entries(double[][] lists, int first, Factor factor, int source) {
    double[] entries = new double[factor.names().size()];
    Arrays.setAll(entries, i -> lists[first + i][source]);
    return entries;
  }

  private static Factor.Fix bounded(Factor.Fix fix, double extent) {
    double least = FINEST * extent * FINEST * extent;
    double most = COARSEST * extent * COARSEST * extent;
    Arrays.setAll(
        fix.variances(),
        i -> fix.variances()[i] < most ? Math.max(least, fix.variances()[i]) : most);
    return fix;
  }
}

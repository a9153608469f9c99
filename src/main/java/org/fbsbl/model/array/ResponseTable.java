package org.fbsbl.model.array;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Manifold;

/**
 * An array's response as it was measured.
 *
 * @param values N × G
 * @param angles the direction of each column
 */
public record ResponseTable(Matrix values, List<Place> angles, boolean hasElevation, Matrix gains)
    implements Sensors {
  /** A gap in the azimuths that is so many times the next largest was not measured. */
  private static final double UNMEASURED = 3;

  private static final int FEWEST_ANGLES = 4;

  public ResponseTable {
    if (values.columns() != angles.size()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the manifold is %d × %d, but manifold_deg has %d angles; expected sensors ×"
                  + " angles%s",
              values.rows(),
              values.columns(),
              angles.size(),
              values.rows() == angles.size() ? ", so transpose it" : ""));
    }
    if (values.rows() < 2
        || azimuths(angles).length < (hasElevation ? 2 : FEWEST_ANGLES)
        || (hasElevation && elevations(angles).width() == 0)) {
      throw new IllegalArgumentException(
          "a manifold needs two or more sensors, and "
              + (hasElevation
                  ? "several azimuths and elevations"
                  : "four or more different angles"));
    }
    if (!Span.ALL_ELEVATIONS.holds(elevations(angles))) {
      throw new IllegalArgumentException(
          "manifold_deg has elevations from "
              + elevations(angles)
              + ", expected rows of [azimuth, elevation] with elevations within ±90°");
    }
  }

  @Override
  public Sky sky() {
    return hasElevation ? Sky.SPHERE : Sky.HORIZON;
  }

  @Override
  public Sky sky(Span elevationDeg, boolean nearField) {
    if (!hasElevation) {
      throw new IllegalArgumentException(
          "the manifold has no elevations. Give manifold_deg as G × 2, or remove"
              + " elevation_range_deg");
    }
    return Sky.SPHERE;
  }

  @Override
  public Manifold response(Coordinates coordinates) {
    if (coordinates.hasDistance()) {
      throw new IllegalArgumentException(
          "a measured manifold tells no distance; remove distance_range_m");
    }
    return MeasuredResponse.of(this);
  }

  /** In the table's own turn of the azimuth. */
  @Override
  public Region coverage(Sky sky) {
    double[] sorted = azimuths(angles);
    double[] gaps =
        IntStream.range(0, sorted.length)
            .mapToDouble(
                i ->
                    (i == 0 ? sorted[0] + 360 : sorted[i])
                        - sorted[Math.floorMod(i - 1, sorted.length)])
            .toArray();
    int[] widest =
        IntStream.range(0, gaps.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -gaps[i]))
            .mapToInt(i -> i)
            .toArray();
    boolean sector = gaps[widest[0]] > UNMEASURED * gaps[widest[1]];
    double from = sector ? sorted[widest[0]] : sorted[0];
    double to = sector ? from + 360 - gaps[widest[0]] : from + 360;
    double turn = sector && widest[0] > 0 && from > 180 ? 360 : 0;
    return new Region(new Span(from - turn, to - turn), elevations(angles), Span.ALL_DISTANCES);
  }

  /** Of a field that comes evenly from the table's directions. */
  @Override
  public Matrix isotropicCoherence() {
    Matrix all = behindGains();
    return all.adjoint().gram().scaled(all.rows() / all.energy());
  }

  Matrix behindGains() {
    return Gains.applied(gains, values);
  }

  /** The different ones, rising, within one turn of the least. */
  private static double[] azimuths(List<Place> angles) {
    double least = angles.stream().mapToDouble(Place::azimuthDeg).min().orElse(0);
    return angles.stream()
        .mapToDouble(place -> least + (place.azimuthDeg() - least) % 360)
        .distinct()
        .sorted()
        .toArray();
  }

  private static Span elevations(List<Place> angles) {
    DoubleSummaryStatistics all =
        angles.stream().mapToDouble(Place::elevationDeg).summaryStatistics();
    return new Span(all.getMin(), all.getMax());
  }
}

package org.fbsbl.model.array;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.fbsbl.config.Limits;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Domain;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.LineGrid;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.ProductGrid;
import org.fbsbl.solver.manifold.SphereGrid;
import org.fbsbl.solver.manifold.SpherePatch;

/**
 * Where sources are looked for. A span counts only if the array has that coordinate.
 *
 * @param radial the distances, or the speeds
 */
public record Region(Span azimuthDeg, Span elevationDeg, Span radial) implements Serializable {
  /** In radians. The lobes of a small array are no bells, so its grid is never coarser. */
  private static final double COARSEST = 0.3;

  private static final int FEWEST_DISTANCES = 3;

  public static Region ofAngles(double fromDeg, double toDeg) {
    return new Region(new Span(fromDeg, toDeg), Span.ALL_ELEVATIONS, Span.ALL_DISTANCES);
  }

  /** An array's manifold over the region. */
  public Continuum sample(SensorArray array, Gridding gridding) {
    Sky sky = array.sky();
    if (!(azimuthDeg.width() > 0
        && (sky == Sky.LINE ? new Span(-90, 90).holds(azimuthDeg) : azimuthDeg.width() <= 360))) {
      throw new IllegalArgumentException(
          "the range of angles must rise, and "
              + (sky == Sky.LINE ? "lie within ±90° on a line" : "span at most 360°"));
    }
    Manifold manifold = array.manifold();
    if (array.coordinates().dimensions() == 1) {
      return gridding.sample(
          manifold,
          Gridding.range(
              manifold, array.position(azimuthDeg.from()), array.position(azimuthDeg.to())),
          sky == Sky.LINE ? 64 : 180);
    }
    return gridding.sample(
        manifold, grid(array.coordinates(), manifold.resolution(), gridding.pointsPerLobe()));
  }

  /** With so many points for each lobe along every direction. */
  public Grid grid(Coordinates coordinates, double[] lobes, double perLobe) {
    Sky sky = coordinates.sky();
    double step = Math.min(COARSEST, Math.min(lobes[0], lobes[sky.dimensions() - 1]) / perLobe);
    double[] low = sky.position(new Place(azimuthDeg.from(), elevationDeg.from(), 0));
    double[] high = sky.position(new Place(azimuthDeg.to(), elevationDeg.to(), 0));
    Interval around = new Interval(low[0], high[0], azimuthDeg.isFullTurn());
    Domain domain =
        !sky.hasElevation()
            ? around
            : new SpherePatch(
                around,
                new Interval(Math.min(low[1], high[1]), Math.max(low[1], high[1]), false),
                sky.isFlattened());
    double directions =
        Arrays.stream(domain.widths()).reduce(1, (count, width) -> count * Math.ceil(width / step));
    double least = coordinates.unit() / radial.to();
    double most = coordinates.unit() / radial.from();
    boolean far = coordinates.radial() == Coordinates.Radial.NONE;
    double distances =
        far
            ? 1
            : Math.max(
                FEWEST_DISTANCES, Math.ceil(perLobe * (most - least) / lobes[sky.dimensions()]));
    Limits.require("the number of grid points", directions * distances, Limits.GRID_POINTS);
    Grid grid =
        domain instanceof SpherePatch patch
            ? new SphereGrid(patch, step)
            : new LineGrid(around, (int) directions);
    return far
        ? grid
        : new ProductGrid(grid, new LineGrid(new Interval(least, most, false), (int) distances));
  }

  /**
   * All that an array hears, if that is more than the region. A circle is cut opposite to the
   * region, which then lies in one piece.
   */
  public Optional<Region> surroundings(SensorArray array) {
    Region all = array.coverage();
    Span around = all.azimuthDeg.near(azimuthDeg);
    boolean whole =
        azimuthDeg.holds(around)
            && (!array.sky().hasElevation() || elevationDeg.holds(all.elevationDeg))
            && (Double.isInfinite(radial.to()) || array.coordinates().hasSpeed());
    return whole
        ? Optional.empty()
        : Optional.of(
            new Region(
                around,
                all.elevationDeg,
                array.coordinates().hasSpeed()
                    ? radial
                    : new Span(radial.from(), Double.POSITIVE_INFINITY)));
  }

  /** A random place, even in both angles and in 1/r. */
  public Place draw(SeededRandom random) {
    return new Place(
        random.uniform(azimuthDeg.from(), azimuthDeg.to()),
        random.uniform(elevationDeg.from(), elevationDeg.to()),
        radial.from() > 0
            ? 1 / random.uniform(1 / radial.to(), 1 / radial.from())
            : Double.POSITIVE_INFINITY);
  }
}

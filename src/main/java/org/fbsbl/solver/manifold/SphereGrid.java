package org.fbsbl.solver.manifold;

import java.util.Arrays;

/**
 * Evenly spread directions: rings of one elevation, each with as many points as its length holds.
 */
public final class SphereGrid implements Grid {
  private static final long serialVersionUID = 1;

  private final SpherePatch patch;
  private final double step;
  private final double[] elevations;

  /** Each ring's first point, and then the number of all. */
  private final int[] starts;

  public SphereGrid(SpherePatch patch, double step) {
    this.patch = patch;
    this.step = step;
    elevations = new double[(int) Math.ceil(patch.widths()[1] / step)];
    starts = new int[elevations.length + 1];
    for (int ring = 0; ring < elevations.length; ring++) {
      elevations[ring] =
          patch.elevationAt(patch.northing(patch.elevation().lower()) + (ring + 0.5) * ringStep());
      starts[ring + 1] =
          starts[ring]
              + (int) Math.ceil(patch.azimuth().width() * Math.cos(elevations[ring]) / step);
    }
  }

  @Override
  public Domain domain() {
    return patch;
  }

  @Override
  public int points() {
    return starts[elevations.length];
  }

  @Override
  public double[] steps() {
    return new double[] {step, ringStep()};
  }

  @Override
  public double[] position(int point) {
    int ring = ringOf(point);
    return new double[] {
      patch.azimuth().lower() + patch.azimuth().width() * (point - starts[ring] + 0.5) / size(ring),
      elevations[ring]
    };
  }

  @Override
  public int nearest(double[] position) {
    double north = patch.northing(position[1]) - patch.northing(patch.elevation().lower());
    int ring = (int) Math.max(0, Math.min(elevations.length - 1, north / ringStep()));
    double share =
        (patch.unwrapped(position[0]) - patch.azimuth().lower()) / patch.azimuth().width();
    return pointAt(ring, (int) Math.floor(share * size(ring)));
  }

  /** The two beside it on its ring, and the two that it lies between on each ring next to that. */
  @Override
  public int[] neighbours(int point) {
    int ring = ringOf(point);
    int place = point - starts[ring];
    int[] around = {pointAt(ring, place - 1), pointAt(ring, place + 1), point, point, point, point};
    for (int side = 0; side < 2; side++) {
      int other = ring + 2 * side - 1;
      if (other >= 0 && other < elevations.length) {
        int before = (int) Math.floor((place + 0.5) * size(other) / size(ring) - 0.5);
        around[2 + 2 * side] = pointAt(other, before);
        around[3 + 2 * side] = pointAt(other, before + 1);
      }
    }
    return around;
  }

  @Override
  public boolean isPeak(double[] scores, int point) {
    int ring = ringOf(point);
    return !Grid.risesBeside(scores, point, point - starts[ring], size(ring))
        && Grid.super.isPeak(scores, point);
  }

  @Override
  public Grid withPoints(int count) {
    return new SphereGrid(patch, Math.sqrt(patch.widths()[0] * patch.widths()[1] / count));
  }

  private double ringStep() {
    return patch.widths()[1] / elevations.length;
  }

  private int size(int ring) {
    return starts[ring + 1] - starts[ring];
  }

  private int ringOf(int point) {
    int found = Arrays.binarySearch(starts, point);
    return found >= 0 ? found : -found - 2;
  }

  private int pointAt(int ring, int place) {
    return starts[ring]
        + (patch.azimuth().periodic()
            ? Math.floorMod(place, size(ring))
            : Math.max(0, Math.min(size(ring) - 1, place)));
  }
}

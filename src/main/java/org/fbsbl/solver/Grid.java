package org.fbsbl.solver;

import java.io.Serializable;

/**
 * Evenly spaced positions from {@code lower} up to {@code upper}, which is left out.
 *
 * @param periodic whether the two ends are the same place
 */
public record Grid(double lower, double upper, int points, boolean periodic)
    implements Serializable {
  public Grid {
    if (!(lower < upper && Double.isFinite(upper - lower) && points > 0)) {
      throw new IllegalArgumentException(
          "a grid needs a rising range and a point, but has "
              + points
              + " from "
              + lower
              + " to "
              + upper);
    }
  }

  public double width() {
    return upper - lower;
  }

  public double step() {
    return width() / points;
  }

  public double position(double index) {
    return lower + width() * index / points;
  }

  public int nearest(double position) {
    long index = Math.round((position - lower) / step());
    return periodic ? Math.floorMod(index, points) : (int) Math.max(0, Math.min(points - 1, index));
  }

  /** The position, wrapped or clamped into the range. */
  public double confine(double position) {
    return periodic
        ? position - width() * Math.floor((position - lower) / width())
        : Math.max(lower, Math.min(upper, position));
  }

  /** b − a, the short way round if the grid is periodic. */
  public double offset(double a, double b) {
    return periodic ? Math.IEEEremainder(b - a, width()) : b - a;
  }

  public Grid withPoints(int count) {
    return new Grid(lower, upper, count, periodic);
  }
}

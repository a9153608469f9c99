package org.fbsbl.solver.manifold;

/**
 * The domain of one coordinate.
 *
 * @param periodic whether the two ends are the same place, which makes it a circle
 */
public record Interval(double lower, double upper, boolean periodic) implements Domain {
  public Interval {
    if (!(lower < upper && Double.isFinite(upper - lower))) {
      throw new IllegalArgumentException(
          "a range must rise, but is from " + lower + " to " + upper);
    }
  }

  public double width() {
    return upper - lower;
  }

  /** The coordinate, wrapped or clamped into the range. */
  public double confine(double coordinate) {
    return periodic
        ? coordinate - width() * Math.floor((coordinate - lower) / width())
        : Math.max(lower, Math.min(upper, coordinate));
  }

  @Override
  public double[] widths() {
    return new double[] {width()};
  }

  @Override
  public double[] move(double[] from, double[] offset) {
    return new double[] {confine(from[0] + offset[0])};
  }

  @Override
  public double[] offset(double[] from, double[] to) {
    double straight = to[0] - from[0];
    return new double[] {periodic ? straight - width() * Math.rint(straight / width()) : straight};
  }
}

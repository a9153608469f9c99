package org.fbsbl.solver.manifold;

/** Evenly spaced points of an interval, without its upper end. */
public record LineGrid(Interval domain, int points) implements Grid {
  public LineGrid {
    if (points <= 0) {
      throw new IllegalArgumentException("a grid needs a point, but has " + points);
    }
  }

  public double step() {
    return domain.width() / points;
  }

  public double coordinate(int point) {
    return domain.lower() + domain.width() * point / points;
  }

  @Override
  public double[] steps() {
    return new double[] {step()};
  }

  @Override
  public double[] position(int point) {
    return new double[] {coordinate(point)};
  }

  @Override
  public int nearest(double[] position) {
    long index = Math.round((position[0] - domain.lower()) / step());
    return domain.periodic()
        ? Math.floorMod(index, points)
        : (int) Math.max(0, Math.min(points - 1, index));
  }

  @Override
  public int[] neighbours(int point) {
    return domain.periodic()
        ? new int[] {Math.floorMod(point - 1, points), (point + 1) % points}
        : new int[] {Math.max(0, point - 1), Math.min(points - 1, point + 1)};
  }

  @Override
  public boolean isPeak(double[] scores, int point) {
    return scores[point] >= Math.max(beside(scores, point, -1), beside(scores, point, 1));
  }

  /** The vertex of the parabola through three scores. */
  @Override
  public double[] offsetToTop(double[] scores, int point) {
    double before = beside(scores, point, -1);
    double after = beside(scores, point, 1);
    double offset = (after - before) / (2 * (2 * scores[point] - before - after));
    return new double[] {Double.isFinite(offset) ? offset * step() : 0};
  }

  @Override
  public LineGrid withPoints(int count) {
    return new LineGrid(domain, count);
  }

  private double beside(double[] scores, int point, int side) {
    int other = domain.periodic() ? Math.floorMod(point + side, points) : point + side;
    return other < 0 || other == points ? Double.NEGATIVE_INFINITY : scores[other];
  }
}

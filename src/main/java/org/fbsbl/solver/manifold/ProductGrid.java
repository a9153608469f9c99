package org.fbsbl.solver.manifold;

import java.util.Arrays;

/** Every pair of two grids' points. Those of the first run fastest. */
public record ProductGrid(Grid first, Grid second) implements Grid {
  @Override
  public ProductDomain domain() {
    return new ProductDomain(first.domain(), second.domain());
  }

  @Override
  public int points() {
    return Math.multiplyExact(first.points(), second.points());
  }

  @Override
  public double[] steps() {
    return ProductDomain.join(first.steps(), second.steps());
  }

  @Override
  public double[] position(int point) {
    return ProductDomain.join(
        first.position(point % first.points()), second.position(point / first.points()));
  }

  @Override
  public int nearest(double[] position) {
    return first.nearest(domain().head(position))
        + first.points() * second.nearest(domain().tail(position));
  }

  @Override
  public int[] neighbours(int point) {
    int[] fast = withNeighbours(first, point % first.points());
    int[] slow = withNeighbours(second, point / first.points());
    int[] pairs = new int[fast.length * slow.length];
    Arrays.setAll(pairs, i -> fast[i % fast.length] + first.points() * slow[i / fast.length]);
    return pairs;
  }

  /** Most points fail beside the next of the first grid, which costs no list of neighbours. */
  @Override
  public boolean isPeak(double[] scores, int point) {
    return !(first instanceof LineGrid
            && Grid.risesBeside(scores, point, point % first.points(), first.points()))
        && Grid.super.isPeak(scores, point);
  }

  /** Every direction is thinned, or filled, by the same factor. */
  @Override
  public Grid withPoints(int count) {
    double share = (double) second.domain().dimensions() / domain().dimensions();
    double scaled =
        second.points() * Math.pow((double) count / first.points() / second.points(), share);
    Grid slow = second.withPoints((int) Math.max(1, Math.min(count, Math.round(scaled))));
    return new ProductGrid(first.withPoints(Math.max(1, count / slow.points())), slow);
  }

  private static int[] withNeighbours(Grid grid, int point) {
    int[] around = grid.neighbours(point);
    int[] all = Arrays.copyOf(around, around.length + 1);
    all[around.length] = point;
    return all;
  }
}

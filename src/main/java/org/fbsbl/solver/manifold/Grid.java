package org.fbsbl.solver.manifold;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Numbered points that cover a domain, and know their neighbours. */
public interface Grid extends Serializable {
  Domain domain();

  int points();

  /** The spacing along each direction. */
  double[] steps();

  double[] position(int point);

  int nearest(double[] position);

  /** The points next to one, across corners too. It may itself be among them. */
  int[] neighbours(int point);

  /** Whether no neighbour has a higher score. */
  default boolean isPeak(double[] scores, int point) {
    for (int other : neighbours(point)) {
      if (scores[other] > scores[point]) {
        return false;
      }
    }
    return true;
  }

  /** Whether a point has a higher neighbour in its run of points, of which it has some place. */
  static boolean risesBeside(double[] scores, int point, int place, int run) {
    return (place > 0 && scores[point - 1] > scores[point])
        || (place + 1 < run && scores[point + 1] > scores[point]);
  }

  /** From a peak towards the top of the smooth hill that its scores sample, if they tell. */
  default double[] offsetToTop(double[] scores, int point) {
    return new double[domain().dimensions()];
  }

  default List<double[]> positions() {
    return IntStream.range(0, points()).mapToObj(this::position).toList();
  }

  /** About so many points over the same domain. */
  Grid withPoints(int count);
}

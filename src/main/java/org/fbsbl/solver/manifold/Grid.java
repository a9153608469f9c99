package org.fbsbl.solver.manifold;

import java.io.Serializable;

/** Numbered points that cover a domain, and know their neighbours. */
public interface Grid extends Serializable {
  Domain domain();

  int points();

  /** The spacing along each direction. */
  double[] steps();

  double[] position(int point);

  int nearest(double[] position);

  /** Whether no neighbour has a higher score. */
  boolean isPeak(double[] scores, int point);

  /** From a peak to the top of the smooth hill that its scores sample. */
  double[] offsetToTop(double[] scores, int point);

  /** About so many points over the same domain. */
  Grid withPoints(int count);
}

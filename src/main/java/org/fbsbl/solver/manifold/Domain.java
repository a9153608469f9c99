package org.fbsbl.solver.manifold;

import java.io.Serializable;

/** Where a position may lie. A position is a vector, and is never changed once it is made. */
public interface Domain extends Serializable {
  /** How far it reaches along each direction of an offset. Their product is its size. */
  double[] widths();

  /** The position an offset away, wrapped round or stopped at the edge. */
  double[] move(double[] from, double[] offset);

  /** The offset that leads from one position to another, the short way round. */
  double[] offset(double[] from, double[] to);

  default int dimensions() {
    return widths().length;
  }
}

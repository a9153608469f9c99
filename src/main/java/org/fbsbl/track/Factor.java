package org.fbsbl.track;

import java.io.Serializable;
import java.util.List;
import org.fbsbl.solver.manifold.Interval;

/** One coordinate of the space in which sources move, or two that belong together. */
public sealed interface Factor extends Serializable permits Factor.Single, Sphere {
  /** The columns of one coordinate. */
  record Names(String value, String deviation, String rate) implements Serializable {}

  /** A position, with the variances of an offset from it. */
  record Fix(double[] position, double[] variances) {}

  /** A smoothed coordinate, in the user's units. */
  record Course(double value, double deviation, double rate) {}

  List<Names> names();

  /** The length or area in which sources may lie, in the units of an offset. */
  double volume();

  /** From the estimates' columns. */
  Fix read(double[] values, double[] deviations);

  /** For the tracks' columns. */
  List<Course> write(Fix fix, double[] velocity);

  /** Along the local axes at {@code from}. */
  double[] offset(double[] from, double[] to);

  double[] moved(double[] from, double[] offset);

  /** The angle by which a vector turns against the local axes on its way. */
  default double turn(double[] from, double[] to) {
    return 0;
  }

  /** The typical width along one axis. */
  default double extent() {
    return names().size() == 1 ? volume() : Math.sqrt(volume());
  }

  /** One coordinate, in an interval. */
  sealed interface Single extends Factor permits Axis, Broadside, Reciprocal {
    Names columns();

    Interval range();

    @Override
    default List<Names> names() {
      return List.of(columns());
    }

    @Override
    default double volume() {
      return range().width();
    }

    @Override
    default double[] offset(double[] from, double[] to) {
      return range().offset(from, to);
    }

    @Override
    default double[] moved(double[] from, double[] offset) {
      return new double[] {from[0] + offset[0]};
    }
  }
}

package org.fbsbl.track;

import java.util.List;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.track.Factor.Course;
import org.fbsbl.track.Factor.Fix;

/**
 * A distance or a speed. It is followed as its inverse, whose errors are Gaussian.
 *
 * @param range of the inverse
 */
public record Reciprocal(Names columns, Interval range) implements Factor.Single {
  /** Half of a 95% interval, in standard deviations. */
  private static final double Z = 1.96;

  /** That of a value, from the 95% interval of its inverse: infinite if that holds 0. */
  public static double deviation(double inverse, double ofInverse) {
    double room = inverse * inverse - Math.pow(Z * ofInverse, 2);
    return room > 0 ? ofInverse / room : Double.POSITIVE_INFINITY;
  }

  /** Undoes {@link #deviation}. An infinite one tells only that the inverse is in doubt. */
  @Override
  public Fix read(double[] values, double[] deviations) {
    double inverse = 1 / values[0];
    double reach = 2 * deviations[0] * inverse;
    double ofInverse =
        Double.isFinite(reach)
            ? reach * inverse / (1 + Math.hypot(1, Z * reach))
            : Math.max(inverse / Z, volume() / 4);
    return new Fix(new double[] {inverse}, new double[] {ofInverse * ofInverse});
  }

  @Override
  public List<Course> write(Fix fix, double[] velocity) {
    double inverse = range.confine(fix.position()[0]);
    return List.of(
        new Course(
            1 / inverse,
            deviation(inverse, Math.sqrt(fix.variances()[0])),
            inverse > 0 ? -velocity[0] / (inverse * inverse) : 0));
  }
}

package org.fbsbl.track;

import java.util.List;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.track.Factor.Course;
import org.fbsbl.track.Factor.Fix;

/**
 * The angle θ from the broadside of a line. It is followed as sin θ, whose errors are Gaussian.
 *
 * @param range of the sine
 */
public record Broadside(Factor.Names columns, Interval range) implements Factor.Single {
  /** Half the angle that sine ± deviation spans: the slope's answer, but finite at endfire. */
  public static double deviationDeg(double sine, double ofSine) {
    return (degrees(sine + ofSine) - degrees(sine - ofSine)) / 2;
  }

  public static double degrees(double sine) {
    return Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, sine))));
  }

  /** Undoes {@link #deviationDeg}. */
  @Override
  public Fix read(double[] values, double[] deviations) {
    double sine = Math.sin(Math.toRadians(values[0]));
    double cos = Math.cos(Math.toRadians(deviations[0]));
    double ofSine =
        Math.abs(sine) < cos * cos
            ? Math.sin(Math.toRadians(deviations[0])) * Math.sqrt(1 - sine * sine / (cos * cos))
            : Math.abs(sine) + 1 - 2 * cos * cos;
    return new Fix(new double[] {sine}, new double[] {ofSine * ofSine});
  }

  @Override
  public List<Course> write(Fix fix, double[] velocity) {
    double sine = range.confine(fix.position()[0]);
    double ofSine = Math.sqrt(fix.variances()[0]);
    double deviation = deviationDeg(sine, ofSine);
    return List.of(
        new Course(degrees(sine), deviation, ofSine > 0 ? velocity[0] * deviation / ofSine : 0));
  }
}

package org.fbsbl.track;

import java.util.List;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.track.Factor.Course;
import org.fbsbl.track.Factor.Fix;

/** An angle or a delay, which may wrap. */
public record Axis(Names columns, Interval range) implements Factor.Single {

  @Override
  public Fix read(double[] values, double[] deviations) {
    return new Fix(values, new double[] {deviations[0] * deviations[0]});
  }

  @Override
  public List<Course> write(Fix fix, double[] velocity) {
    return List.of(
        new Course(range.confine(fix.position()[0]), Math.sqrt(fix.variances()[0]), velocity[0]));
  }
}

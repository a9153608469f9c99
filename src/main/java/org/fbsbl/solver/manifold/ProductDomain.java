package org.fbsbl.solver.manifold;

import java.util.Arrays;

/** A position in one domain, followed by one in another. */
public record ProductDomain(Domain first, Domain second) implements Domain {
  public static double[] join(double[] head, double[] tail) {
    double[] both = Arrays.copyOf(head, head.length + tail.length);
    System.arraycopy(tail, 0, both, head.length, tail.length);
    return both;
  }

  @Override
  public double[] widths() {
    return join(first.widths(), second.widths());
  }

  @Override
  public int dimensions() {
    return first.dimensions() + second.dimensions();
  }

  @Override
  public double[] move(double[] from, double[] offset) {
    return join(first.move(head(from), head(offset)), second.move(tail(from), tail(offset)));
  }

  @Override
  public double[] offset(double[] from, double[] to) {
    return join(first.offset(head(from), head(to)), second.offset(tail(from), tail(to)));
  }

  double[] head(double[] both) {
    return Arrays.copyOf(both, first.dimensions());
  }

  double[] tail(double[] both) {
    return Arrays.copyOfRange(both, first.dimensions(), both.length);
  }
}

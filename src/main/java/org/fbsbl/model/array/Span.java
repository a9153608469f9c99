package org.fbsbl.model.array;

import java.io.Serializable;
import java.util.Locale;

/** A range in the user's units. */
public record Span(double from, double to) implements Serializable {
  static final Span ALL_ELEVATIONS = new Span(-90, 90);
  static final Span ALL_DISTANCES = new Span(0, Double.POSITIVE_INFINITY);

  /** Tables give their angles to about so many degrees. */
  private static final double ROUNDING = 1e-6;

  static Span of(double[] ends) {
    return new Span(ends[0], ends[1]);
  }

  double[] ends() {
    return new double[] {from, to};
  }

  double width() {
    return to - from;
  }

  double centre() {
    return (from + to) / 2;
  }

  public boolean holds(Span other) {
    return from <= other.from + ROUNDING && other.to <= to + ROUNDING;
  }

  boolean isFullTurn() {
    return width() >= 360 - ROUNDING;
  }

  /** The same azimuths, in the turn that lies nearest to another span. */
  Span near(Span other) {
    double shift = 360 * Math.rint((other.centre() - centre()) / 360);
    return isFullTurn()
        ? new Span(other.centre() - 180, other.centre() + 180)
        : new Span(from + shift, to + shift);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.1f° to %.1f°", from, to);
  }
}

package org.fbsbl.solver.noise;

import java.util.Locale;

/**
 * One thing that was wrong with a frame.
 *
 * @param index of the row or column; −1 for the frame as a whole
 * @param decibels its power over that of the noise; NaN for a kind that has none
 */
public record Finding(Kind kind, int index, double decibels) {
  public enum Place {
    ROW,
    COLUMN,
    FRAME
  }

  public enum Kind {
    NOISY_ROW(Place.ROW),
    DEAD_ROW(Place.ROW),
    INVERTED_ROW(Place.ROW),
    /** It has the signal with quite another gain, or a value that fits nothing. */
    WRONG_ROW(Place.ROW),
    /** It holds single samples that fit nothing. */
    GLITCHED_ROW(Place.ROW),
    NOISY_COLUMN(Place.COLUMN),
    DEAD_COLUMN(Place.COLUMN),
    /** An antenna that has the paths with quite another gain than its array should. */
    WRONG_COLUMN(Place.COLUMN),
    GLITCHED_COLUMN(Place.COLUMN),
    /** A constant in each row. */
    OFFSET(Place.FRAME),
    /** A constant in each column. */
    BASELINE(Place.FRAME),
    CLIPPING(Place.FRAME),
    /** A source outside the range. */
    OUTSIDER(Place.FRAME);

    private final Place place;

    Kind(Place place) {
      this.place = place;
    }

    public Place place() {
      return place;
    }
  }

  public static Finding of(Kind kind, int index, double powerRatio) {
    return new Finding(kind, index, 10 * Math.log10(powerRatio));
  }

  /** As the table of estimates spells it. */
  public String label() {
    return kind.name().toLowerCase(Locale.ROOT) + (kind.place() == Place.FRAME ? "" : ":" + index);
  }
}

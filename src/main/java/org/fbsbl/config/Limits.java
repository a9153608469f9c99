package org.fbsbl.config;

import java.util.Locale;

/** Sizes past which input is refused at once, rather than by running out of memory. */
public final class Limits {
  /** N × J of a frame, and M × J of its weights. */
  public static final long FRAME_VALUES = 1 << 24;

  /** N × M of a dictionary, or of all in a table. */
  public static final long DICTIONARY_VALUES = 1 << 27;

  public static final int GRID_POINTS = 1 << 20;

  /** The side of a matrix that is diagonalized: a block, or the snapshots under a correlation. */
  public static final int CORRELATED_WEIGHTS = 2048;

  private Limits() {}

  public static void require(String what, double actual, long limit) {
    if (actual > limit) {
      throw new IllegalArgumentException(
          String.format(Locale.ROOT, "%s is %,.0f, and the limit is %,d", what, actual, limit));
    }
  }

  /** Also checks that this JVM can hold the dictionary, the solver's copy and a broadcast. */
  public static void requireDictionary(double rows, double columns, boolean complex) {
    require("the dictionary's number of entries", rows * columns, DICTIONARY_VALUES);
    double needed = 3.5 * Double.BYTES * rows * columns * (complex ? 2 : 1);
    if (needed > Runtime.getRuntime().maxMemory()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "a dictionary of %.0f × %.0f needs a heap of %.1f GB; raise it with"
                  + " FBSBL_JAVA_OPTS=-Xmx…, or with spark-submit's memory options",
              rows,
              columns,
              needed / 1e9));
    }
  }
}

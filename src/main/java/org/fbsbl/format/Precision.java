package org.fbsbl.format;

/** What holds every entry of an array exactly. A double rounds integers past 2^53. */
public enum Precision {
  DOUBLE,
  INT64,
  UINT64;

  /** The double nearest to an integer's bits. */
  public double round(long bits) {
    // Halving keeps the last bit, so that the sum is rounded only once.
    return this == UINT64 && bits < 0 ? 2.0 * (double) (bits >>> 1 | (bits & 1)) : (double) bits;
  }
}

package org.fbsbl.linalg.single;

/** The inner loops of a scan. Lengths are {@link #padded}, so that no loop has a scalar tail. */
public interface FloatKernels {
  int LANES = 8;

  /** So many columns of a bank lie together. */
  int TILE = 2 * LANES;

  FloatKernels BEST =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
          ? new VectorFloatKernels()
          : new PlainFloatKernels();

  static int padded(int length) {
    return (length + TILE - 1) & -TILE;
  }

  /**
   * Adds Σ |aᴴ y|² over some columns y, for each column a of a bank.
   *
   * @param bank tile by tile, and in each row by row: the real parts, and then the imaginary ones
   * @param y column by column, as re, im and −re of each entry
   */
  void addBeams(float[] bank, int rows, float[] y, int columns, float[] sums);

  /**
   * The DFTs of {@link #LANES} signals, in place, with the bins in bit-reversed order.
   *
   * @param re sample by sample, with a signal in each lane
   * @param cos of −2πk / size, for a size that is a power of two
   */
  void transform(float[] re, float[] im, float[] cos, float[] sin);

  /** sums += re² + im². */
  void addPowers(float[] re, float[] im, float[] sums);

  /** x ← (top − x)^(−2 squares). Returns the sum of the first so many. */
  float raise(float[] values, float top, int squares, int counted);

  /** sums += height x / (knee + x). */
  void addSaturated(float[] sums, float[] values, float height, float knee);
}

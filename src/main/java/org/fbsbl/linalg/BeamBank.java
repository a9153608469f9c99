package org.fbsbl.linalg;

/**
 * The energies |aᴴ y|² for many short columns a, in floats. A scan needs few digits, and this is
 * five times as fast as a product.
 */
public final class BeamBank {
  private final int columns;

  // By row, and then by column with padding.
  private final float[][] re;
  private final float[][] im;

  public BeamBank(Matrix a) {
    columns = a.columns;
    re = new float[a.rows][(columns + Kernels.FLOAT_LANES - 1) & -Kernels.FLOAT_LANES];
    im = new float[a.rows][re[0].length];
    for (int n = 0; n < a.rows; n++) {
      for (int g = 0; g < columns; g++) {
        re[n][g] = (float) a.re(n, g);
        im[n][g] = (float) a.im(n, g);
      }
    }
  }

  public int columns() {
    return columns;
  }

  /** Summed over some columns of a complex Y. Zeros may pad the result. */
  public float[] energies(Matrix y, int first, int count) {
    float[] energies = new float[re[0].length];
    for (int j = first; j < first + count; j++) {
      Kernels.BEST.addBeams(re, im, y.re, y.im, j * y.stride, energies);
    }
    return energies;
  }
}

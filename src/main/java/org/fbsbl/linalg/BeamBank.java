package org.fbsbl.linalg;

import static org.fbsbl.linalg.single.FloatKernels.TILE;

import org.fbsbl.linalg.single.FloatKernels;

/**
 * The energies |aᴴ y|² for many columns a, in floats. A scan needs few digits, and this is four
 * times as fast as a product.
 */
public final class BeamBank {
  private final int rows;
  private final int columns;
  private final float[] tiles;

  /** For columns of about unit norm. */
  public BeamBank(Matrix a) {
    rows = a.rows;
    columns = a.columns;
    tiles = new float[2 * rows * FloatKernels.padded(columns)];
    for (int g = 0; g < columns; g++) {
      for (int n = 0; n < rows; n++) {
        int at = (g / TILE * rows + n) * 2 * TILE + g % TILE;
        tiles[at] = (float) a.re(n, g);
        tiles[at + TILE] = (float) a.im(n, g);
      }
    }
  }

  public int columns() {
    return columns;
  }

  /**
   * Summed over some columns of Y, after a factor has brought them near unit norm. Zeros pad it.
   */
  public float[] energies(Matrix y, int first, int count, double factor) {
    float[] packed = new float[3 * rows * count];
    for (int j = 0, to = 0; j < count; j++) {
      for (int at = (first + j) * y.stride, end = at + rows; at < end; at++, to += 3) {
        packed[to] = (float) (factor * y.re[at]);
        packed[to + 1] = y.complex ? (float) (factor * y.im[at]) : 0;
        packed[to + 2] = -packed[to];
      }
    }
    float[] energies = new float[FloatKernels.padded(columns)];
    FloatKernels.BEST.addBeams(tiles, rows, packed, count, energies);
    return energies;
  }
}

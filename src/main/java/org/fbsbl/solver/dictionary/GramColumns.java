package org.fbsbl.solver.dictionary;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/**
 * One block's part of the Gram matrix.
 *
 * @param own Ψᵢ, which nobody may change
 * @param columns Ψᴴ Ψᵢ
 * @param overlaps for each block, the share of its energy that lies in the span of Ψᵢ
 * @param neighbours the blocks that count as its neighbours, itself among them, closest first
 */
public record GramColumns(Matrix own, Matrix columns, double[] overlaps, int[] neighbours) {
  /** The share of a block's energy in another's span from which they count as neighbours. */
  public static final double NEIGHBOURLY = 0.3;

  static GramColumns of(Basis basis, int block) {
    Matrix own = basis.columns(block);
    Matrix columns = basis.operator().matrix().adjointTimes(own);
    double[] overlaps = new double[basis.blocks()];
    for (int j = 0; j < columns.columns(); j++) {
      double power = basis.power(basis.start(block) + j);
      for (int other = 0; other < overlaps.length && power > 0; other++) {
        double energy = 0;
        for (int row = basis.start(other); row < basis.start(other + 1); row++) {
          energy += columns.power(row, j);
        }
        overlaps[other] += energy / (power * basis.size(other));
      }
    }
    int[] neighbours =
        IntStream.range(0, overlaps.length)
            .filter(other -> overlaps[other] > NEIGHBOURLY)
            .boxed()
            .sorted(Comparator.comparingDouble(other -> -overlaps[other]))
            .mapToInt(Integer::intValue)
            .toArray();
    return new GramColumns(own, columns, overlaps, neighbours);
  }

  long bytes() {
    return own.bytes()
        + columns.bytes()
        + (long) Double.BYTES * overlaps.length
        + (long) Integer.BYTES * neighbours.length;
  }
}

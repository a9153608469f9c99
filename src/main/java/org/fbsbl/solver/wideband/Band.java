package org.fbsbl.solver.wideband;

import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;

/**
 * One band of a frame, without the snapshots that have a missing or glitched sample.
 *
 * @param snapshots the frame's column of each that is left
 */
record Band(int index, Matrix y, int[] snapshots) {
  /** Up to so many, evenly spread. */
  static List<Band> some(List<Band> all, int most) {
    int count = Math.min(most, all.size());
    return IntStream.range(0, count)
        .mapToObj(i -> all.get((2 * i + 1) * all.size() / (2 * count)))
        .toList();
  }
}

package org.fbsbl.solver.wideband;

import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.Root;
import org.fbsbl.solver.core.SampleCovariance;
import org.jspecify.annotations.Nullable;

/**
 * One band of a frame, without the snapshots that have a missing or glitched sample.
 *
 * @param snapshots the frame's column of each that is left
 * @param root present if the columns only stand in for a covariance
 */
record Band(int index, Matrix y, int[] snapshots, @Nullable Root root) {
  static Band of(int index, SampleCovariance covariance) {
    return new Band(
        index,
        covariance.standIn(),
        IntStream.range(0, covariance.standIn().columns()).toArray(),
        covariance);
  }

  /** Up to so many, evenly spread. */
  static List<Band> some(List<Band> all, int most) {
    int count = Math.min(most, all.size());
    return IntStream.range(0, count)
        .mapToObj(i -> all.get((2 * i + 1) * all.size() / (2 * count)))
        .toList();
  }
}

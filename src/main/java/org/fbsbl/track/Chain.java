package org.fbsbl.track;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Detections that may be one source, from the latest back, in the direction of the pass that linked
 * them.
 *
 * @param index of the latest among its frame's detections
 * @param banks one for each factor
 * @param score the log likelihood ratio of that source against clutter (Sittler, 1964), before the
 *     cost of its birth
 */
record Chain(
    int frame, int index, @Nullable Chain before, FilterBank[] banks, double score, int length) {
  /** From the earliest on. */
  List<Chain> links() {
    Chain[] links = new Chain[length];
    for (Chain link = this; link != null; link = link.before) {
      links[link.length - 1] = link;
    }
    return Arrays.asList(links);
  }

  boolean reaches(Chain other) {
    for (int f = 0; f < banks.length; f++) {
      if (!banks[f].reaches(other.banks[f])) {
        return false;
      }
    }
    return true;
  }
}

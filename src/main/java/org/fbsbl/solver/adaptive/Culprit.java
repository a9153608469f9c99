package org.fbsbl.solver.adaptive;

import java.util.BitSet;
import java.util.Optional;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.fault.Cleaning;
import org.fbsbl.solver.fault.Explanation;

/**
 * One sensor that a large error of the array's response comes from. In a small array it pulls the
 * sources so far that their residual does not point at it, and only a search without it tells.
 */
record Culprit(Cleaning cleaning, Wavefronts.Sources sources) {
  /** Each sensor costs a search. In larger arrays than these, the residual does tell. */
  private static final int MOST_SENSORS = 6;

  private static final int MOST_SENSORS_IF_UNEXPLAINED = 18;

  static Optional<Culprit> find(
      Problem original, Cleaning cleaning, Aim aim, Wavefronts.Verdict whole) {
    int[] rows = cleaning.rows().kept();
    if (rows.length > (whole.sources().isPresent() ? MOST_SENSORS : MOST_SENSORS_IF_UNEXPLAINED)) {
      return Optional.empty();
    }
    // Each free row gains the logarithm of the errors' ratio.
    double least =
        whole.error()
            * Math.exp(
                -Explanation.price(rows.length)
                    / Math.max(1, rows.length - 1.5 * whole.count() - 1));
    Optional<Culprit> best = Optional.empty();
    for (int row : rows) {
      BitSet dropped = (BitSet) cleaning.rows().dropped().clone();
      dropped.set(row);
      Cleaning without = cleaning.withRows(cleaning.rows().withDropped(dropped));
      Wavefronts.Verdict verdict =
          new Wavefronts(without.appliedTo(original), aim).fitExactly(whole.count());
      if (verdict.sources().isPresent() && verdict.error() < least) {
        least = verdict.error();
        best = Optional.of(new Culprit(without, verdict.sources().get()));
      }
    }
    return best;
  }
}

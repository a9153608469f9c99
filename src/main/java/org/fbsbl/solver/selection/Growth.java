package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fbsbl.solver.adaptive.DenseRival;
import org.fbsbl.solver.adaptive.Search;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.Filling;
import org.fbsbl.solver.fault.Nuisance;

/**
 * The search for sources in Gaussian noise. It explains whatever the model lacks by further
 * sources, so the fits that it passes on its way are its rivals.
 */
final class Growth {
  /** It gives up so many sources beyond the best score. */
  private static final int PATIENCE = 3;

  /** Imputed samples follow the fit at most so often for each source. */
  private static final int REFILLS = 8;

  private final Assumptions assumptions;
  private final boolean patient;
  private final List<Hypothesis> passed = new ArrayList<>();
  private Hypothesis current;

  private Growth(Hypothesis start, boolean patient) {
    this.patient = patient;
    assumptions = start.assumptions();
    current = start;
  }

  /**
   * The best hypothesis under the start's nuisance. Beside a mismatch it stops where the score
   * first falls, so that faults get their turn before sources are spent on them.
   */
  static Hypothesis from(Hypothesis start) {
    return new Growth(start, false).run();
  }

  /** Goes on from there. */
  static Optional<Hypothesis> persist(Hypothesis from) {
    return from.isPlain() || !from.assumptions().doubtsModel()
        ? Optional.empty()
        : Optional.of(new Growth(from, true).run());
  }

  private Hypothesis run() {
    if (current.bands().size() == 1) {
      searchOneBand();
    } else {
      searchAllBands();
    }
    return best();
  }

  private void searchOneBand() {
    Search search = SourceMoves.search(current);
    current = at(search.current());
    boolean going = true;
    for (int refills = 0; going; ) {
      going = search.step();
      if (!advanceTo(at(search.current()))) {
        return;
      }
      Optional<Nuisance> refilled =
          band().nuisance().imputes()
                  && refills < REFILLS * current.count()
                  && assumptions.options().steps().sufficed()
              ? Filling.refill(current.residuals().get(0))
              : Optional.empty();
      if (refilled.isPresent()) {
        current = current.changed(band -> band.under(refilled.get()));
        search = SourceMoves.search(current);
        current = at(search.current());
        going = true;
        refills++;
      }
    }
    current = at(search.finish());
    if (current.missesASignal()) {
      current = at(search.force(true));
    }
    DenseRival rival = assumptions.rival();
    if (rival != null) {
      rival
          .against(search)
          .ifPresent(
              dense ->
                  current =
                      current.changed(band -> new BandFit(band.nuisance(), band.set(), dense)));
    }
  }

  private void searchAllBands() {
    while (current.count() + 1 < current.rows() && assumptions.options().steps().take()) {
      Hypothesis next =
          SourceMoves.refitted(SourceMoves.withStrongestPeak(current, Mismatch::error));
      boolean needed = current.score() == Double.NEGATIVE_INFINITY;
      if (!(needed || next.plainScore() > current.plainScore()) || !advanceTo(next)) {
        return;
      }
    }
  }

  /** False if the search has long been fitting errors. */
  private boolean advanceTo(Hypothesis next) {
    Hypothesis last = current;
    current = next;
    if (!assumptions.doubtsModel()
        || next.count() <= last.count()
        || isBeyondAnyError(last, next)) {
      return true;
    }
    passed.add(last);
    if (!patient && !last.isPlain() && next.score() < last.score()) {
      return false;
    }
    if (passed.size() <= PATIENCE) {
      return true;
    }
    // Many sources at few sensors pass for coloured noise until the last of them is found.
    Hypothesis best = Collections.max(passed, Comparator.comparingDouble(Hypothesis::score));
    int unexplained = best.isColoured() ? best.bands().get(0).mismatch().colour().rank() : 0;
    return next.count()
            <= best.count() + PATIENCE + (3 * unexplained > best.rows() ? unexplained : 0)
        || next.score() > best.score();
  }

  /**
   * An error is at worst one random vector. A source that would stand out even from that is none of
   * its making.
   */
  static boolean isBeyondAnyError(Hypothesis last, Hypothesis next) {
    ActiveSet before = last.bands().get(0).set();
    double gain =
        (next.rows() - next.count())
            * Math.log(before.misfit() / next.bands().get(0).set().misfit());
    return last.bands().size() == 1 && gain > Fault.penalty(next.rows()) + PATIENCE;
  }

  /** A few sources cannot mimic an error so well that nothing is left of it. */
  private Hypothesis best() {
    if (current.isPlain()
        && assumptions.redundancy() == 1
        && (passed.isEmpty() || 4 * current.count() <= current.rows())) {
      return current;
    }
    return Stream.concat(Stream.of(current), passed.stream())
        .map(SourceMoves::placed)
        .max(Comparator.comparingDouble(Hypothesis::score))
        .orElseThrow();
  }

  private Hypothesis at(ActiveSet set) {
    return set == band().set() && band().dense().isEmpty()
        ? current
        : current.changed(band -> band.with(set));
  }

  private BandFit band() {
    return current.bands().get(0);
  }
}

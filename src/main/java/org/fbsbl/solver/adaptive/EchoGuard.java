package org.fbsbl.solver.adaptive;

import java.util.Optional;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Solution;

/** Keeps strong sources whole and in place where the search has fitted {@link Echoes}. */
record EchoGuard(Search search, OffGrid placement) {
  /** So many echoes show model error. */
  private static final int TELLING_ECHOES = 3;

  /** At so many the search stops, or it would go on until the array is full. */
  private static final int MAX_ECHOES = 6;

  boolean isFittingError(ActiveSet set) {
    return set.count() > MAX_ECHOES && new Echoes(set, placement).echoes() >= MAX_ECHOES;
  }

  Solution mend(Solution found) {
    ActiveSet set = (ActiveSet) found.posterior();
    if (set.count() < 2) {
      return found;
    }
    Echoes error = new Echoes(set, placement);
    RidgeFit ridgeFit = new RidgeFit(search.objective());
    Optional<ActiveSet> sources = error.sources(error.echoes() >= TELLING_ECHOES);
    if (sources.isPresent()) {
      // The sources are fitted alone. Faint members rejoin where they were, and move nothing.
      set = search.polish(sources.get());
      for (Atom faint : error.faintBeside(set)) {
        Addition addition = Addition.of(search.objective(), set, faint);
        set = addition.profit() > 0 ? addition.apply() : set;
      }
      set = ridgeFit.converge(set);
    } else if (set.support().problem().snapshots() > 1 && error.hasCoherentPair()) {
      set = ridgeFit.converge(placement.leastSquares(set));
    }
    return new Solution(set, set.noisePrecision(), found.iterations(), found.converged());
  }
}

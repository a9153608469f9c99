package org.fbsbl.solver.adaptive;

import java.util.Optional;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Solution;

/**
 * Two corrections of a search off the grid, where its prior is wrong about members that carry one
 * waveform.
 */
final class Repairs {
  private Repairs() {}

  /**
   * With each curved wavefront as one source. Faint members rejoin where they were, and move
   * nothing.
   */
  static Solution straightened(Search search, Solution found) {
    Optional<Clusters> clusters = clusters(search, found);
    Optional<ActiveSet> sources = clusters.flatMap(Clusters::straightened);
    if (sources.isEmpty()) {
      return found;
    }
    ActiveSet set = search.polish(sources.get());
    for (Atom faint : clusters.get().faintBeside(set)) {
      Addition addition = Addition.of(search.objective(), set, faint);
      set = addition.profit() > 0 ? addition.apply() : set;
    }
    return refitted(search, found, set);
  }

  /**
   * The prior takes members as independent in every snapshot, which biases a close pair that is
   * coherent.
   */
  static Solution unbiased(Search search, Solution found) {
    ActiveSet set = (ActiveSet) found.posterior();
    return set.support().problem().snapshots() > 1
            && clusters(search, found).filter(Clusters::hasCoherentPair).isPresent()
        ? refitted(search, found, ((OffGrid) search.placement()).leastSquares(set))
        : found;
  }

  private static Optional<Clusters> clusters(Search search, Solution found) {
    ActiveSet set = (ActiveSet) found.posterior();
    return search.placement() instanceof OffGrid offGrid
            && set.count() > 1
            && set.support().atom(0).size() == 1
        ? Optional.of(new Clusters(set, offGrid))
        : Optional.empty();
  }

  private static Solution refitted(Search search, Solution found, ActiveSet members) {
    ActiveSet set = new RidgeFit(search.objective()).converge(members);
    return new Solution(set, set.noisePrecision(), found.iterations(), found.converged());
  }
}

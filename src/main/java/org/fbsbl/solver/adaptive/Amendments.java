package org.fbsbl.solver.adaptive;

import java.util.List;
import java.util.Optional;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Support;

/**
 * Changes to one member of a set, where there is a hint that they gain. Each is a trial that still
 * needs its refit.
 */
record Amendments(Objective objective, Placement placement, ActiveSet set) {
  /** Of its penalty: what a neighbour must gain for a member to be split on trial. */
  private static final double HINT = 0.25;

  /**
   * Drops a member that does not pay. One with a close neighbour may merge with it instead, unless
   * it is worth more than {@code mergeable} penalties.
   */
  Optional<ActiveSet> removal(int member, double mergeable) {
    double bar = objective.refund(set.support(), member) + 1;
    boolean doubtful =
        (objective.leastLoss(set, member) < bar && objective.loss(set, member) < bar)
            || (hasStrongerNeighbour(member)
                && (Double.isInfinite(mergeable) || objective.loss(set, member) < mergeable * bar));
    return doubtful ? Optional.of(set.without(member)) : Optional.empty();
  }

  /** Moves a member out of the wanted range, or into it unless that is full. */
  Optional<ActiveSet> crossing(int member, boolean full) {
    return placement
        .counterpart(set, member)
        .filter(atom -> !atom.isListed() || !full)
        .map(
            atom -> {
              ActiveSet rest = set.without(member);
              return rest.with(rest.probe(atom), set.ridge(member));
            });
  }

  /**
   * Puts two neighbours in a member's place, if the residual around it hints at a second source.
   */
  Optional<ActiveSet> split(int member) {
    Atom atom = set.support().atom(member);
    double least = HINT * objective.penalty(set.support(), atom);
    if (!(objective.mostGain(atom, placement.beside(set, member), set.misfit()) > least)) {
      return Optional.empty();
    }
    List<Atom> neighbours = placement.neighbours(set, member);
    if (neighbours.size() < 2) {
      return Optional.empty();
    }
    Addition hint = Addition.best(objective, set, neighbours);
    return hint.isPossible() && hint.offer().gain() > HINT * hint.penalty()
        ? Optional.of(bestPair(member, neighbours))
        : Optional.empty();
  }

  private boolean hasStrongerNeighbour(int member) {
    Support support = set.support();
    for (int other = 0; other < set.count(); other++) {
      if (set.ridge(other) < set.ridge(member)
          && placement.areClose(support.atom(member), support.atom(other))) {
        return true;
      }
    }
    return false;
  }

  private ActiveSet bestPair(int member, List<Atom> neighbours) {
    ActiveSet others = set.without(member);
    ActiveSet best = others;
    for (int i = 0; i + 1 < neighbours.size(); i++) {
      ActiveSet half = others.with(others.probe(neighbours.get(i)), 2 * set.ridge(member));
      ActiveSet pair =
          Addition.best(objective, half, neighbours.subList(i + 1, neighbours.size())).apply();
      best = i == 0 || objective.of(pair) > objective.of(best) ? pair : best;
    }
    return best;
  }
}

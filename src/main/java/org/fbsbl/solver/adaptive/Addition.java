package org.fbsbl.solver.adaptive;

import java.util.List;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.Problem;

/** An atom that could join a set, with its best ridge and what it would gain and cost. */
record Addition(
    ActiveSet set, ActiveSet.Candidate candidate, Objective.Offer offer, double penalty) {
  /**
   * A gain is then within a few percent. That only steers: the exact objective decides each step.
   */
  private static final double WEAK_COUPLING = 0.03;

  /** Of the columns' energy: the ridge of a member that is all but fitted by least squares. */
  private static final double LOOSE_RIDGE = 0.02;

  static Addition of(Objective objective, ActiveSet set, Atom atom) {
    return of(objective, set, set.probe(atom));
  }

  static Addition roughly(Objective objective, ActiveSet set, Atom atom) {
    return of(objective, set, set.probe(atom, WEAK_COUPLING));
  }

  private static Addition of(Objective objective, ActiveSet set, ActiveSet.Candidate candidate) {
    return new Addition(
        set,
        candidate,
        objective.offer(candidate.evidence(), set.misfit()),
        objective.penalty(set.support(), candidate.atom()));
  }

  /** The best of one or more atoms. */
  static Addition best(Objective objective, ActiveSet set, List<Atom> atoms) {
    Addition best = of(objective, set, atoms.get(0));
    for (Atom atom : atoms.subList(1, atoms.size())) {
      Addition other = of(objective, set, atom);
      best = other.profit() > best.profit() ? other : best;
    }
    return best;
  }

  /** The rise of the objective. */
  double profit() {
    return offer.gain() - penalty;
  }

  boolean isPossible() {
    return Double.isFinite(offer.ridge()) && Double.isFinite(penalty);
  }

  ActiveSet apply() {
    return set.with(candidate, offer.ridge());
  }

  /**
   * With a smaller ridge, as the blocks that are still to come pass for noise. That spends at most
   * half of the profit, and lets one refit set all ridges.
   */
  ActiveSet applyLoosely() {
    Problem problem = set.support().problem();
    double weights = problem.rho() * atom().size() * problem.snapshots();
    double affordable = offer.ridge() * Math.exp(-profit() / 2 / weights);
    return set.with(candidate, Math.min(offer.ridge(), Math.max(LOOSE_RIDGE, affordable)));
  }

  Atom atom() {
    return candidate.atom();
  }

  /** By how much it lowers the misfit. */
  double explained() {
    return candidate.evidence().explained(offer.ridge());
  }
}

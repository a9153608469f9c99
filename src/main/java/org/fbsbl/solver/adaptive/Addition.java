package org.fbsbl.solver.adaptive;

import java.util.List;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;

/** An atom that could join a set, with its best ridge and what it would gain and cost. */
record Addition(ActiveSet set, ActiveSet.Candidate candidate, Objective.Offer offer, double price) {
  static Addition of(Objective objective, ActiveSet set, Atom atom) {
    ActiveSet.Candidate candidate = set.probe(atom);
    return new Addition(
        set,
        candidate,
        objective.offer(candidate.evidence(), set.misfit()),
        objective.price(set.support(), atom));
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
    return offer.gain() - price;
  }

  boolean isPossible() {
    return Double.isFinite(offer.ridge()) && Double.isFinite(price);
  }

  ActiveSet apply() {
    return set.with(candidate, offer.ridge());
  }
}

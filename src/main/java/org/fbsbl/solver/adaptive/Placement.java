package org.fbsbl.solver.adaptive;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.manifold.Location;

/** Where blocks may lie: on the dictionary's grid, or anywhere on its manifold. */
interface Placement {
  /** An atom that is made when it is asked for, and its score in a {@link Scan}. */
  record Lead(double score, Supplier<Atom> atom) {}

  /** The most promising atoms outside the set, best first. */
  List<Lead> candidates(ActiveSet set, int count);

  /** The most promising atom beyond the wanted range, if it could be the best of all. */
  default Optional<Atom> outsider(ActiveSet set) {
    return Optional.empty();
  }

  /** What might do a member's work from the other side of the range's edge, or of an alias. */
  default Optional<Atom> counterpart(ActiveSet set, int member) {
    return Optional.empty();
  }

  /** Atoms outside the set that are much like a member. */
  List<Atom> neighbours(ActiveSet set, int member);

  /** About the most that one of a member's neighbours could explain. */
  default double beside(ActiveSet set, int member) {
    return Double.POSITIVE_INFINITY;
  }

  /** The set with its members moved to gain more than {@code tolerance}, or else the set itself. */
  ActiveSet move(ActiveSet set, double tolerance);

  /** Whether a new member is likely to move, or to move others. */
  boolean unsettles(Addition addition);

  /** Whether two members are so alike that one might do for both. */
  boolean areClose(Atom a, Atom b);

  /** Where the members lie; empty on the grid. */
  List<Location> locations(ActiveSet set);
}

package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.GridAtom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.GramColumns;
import org.fbsbl.solver.manifold.Location;

/** Blocks stay the dictionary's. Two are neighbours if they overlap, whatever their indices. */
final class OnGrid implements Placement {

  private static final int MAX_NEIGHBOURS = 8;

  private final Problem problem;
  private final Objective objective;
  private final Scan scan;

  OnGrid(Problem problem, Objective objective) {
    this.problem = problem;
    this.objective = objective;
    scan = new Scan(problem);
  }

  @Override
  public List<Lead> candidates(ActiveSet set, int count) {
    Support support = set.support();
    double[] scores = scan.scores(set, lane -> beams(set, lane));
    List<Lead> candidates = new ArrayList<>();
    for (int block : Ranking.largest(scores, count, block -> support.indexOf(block) < 0)) {
      candidates.add(new Lead(scores[block], () -> problem.atom(block)));
    }
    return candidates;
  }

  @Override
  public List<Atom> neighbours(ActiveSet set, int member) {
    List<Atom> neighbours = new ArrayList<>();
    for (int block : gramColumns(set.support().atom(member)).neighbours()) {
      if (neighbours.size() < MAX_NEIGHBOURS && set.support().indexOf(block) < 0) {
        neighbours.add(problem.atom(block));
      }
    }
    return neighbours;
  }

  /** Swaps each member for its best neighbour, where that gains. */
  @Override
  public ActiveSet move(ActiveSet set, double tolerance) {
    ActiveSet best = set;
    for (Atom atom : set.support().atoms()) {
      int member = best.support().indexOf(atom.block());
      List<Atom> neighbours = neighbours(best, member);
      if (!neighbours.isEmpty()) {
        ActiveSet swapped = Addition.best(objective, best.without(member), neighbours).apply();
        if (swapped.count() == best.count()
            && objective.of(swapped) > objective.of(best) + tolerance) {
          best = swapped;
        }
      }
    }
    return best;
  }

  @Override
  public boolean unsettles(Addition addition) {
    return gramColumns(addition.atom()).neighbours().length > 1;
  }

  @Override
  public boolean areClose(Atom a, Atom b) {
    return gramColumns(a).overlaps()[b.block()] > GramColumns.NEIGHBOURLY;
  }

  @Override
  public List<Location> locations(ActiveSet set) {
    return List.of();
  }

  /** In white noise, of Ψᴴ Y − Ψᴴ Ψ_A X̂, which needs nothing of size N. */
  private double[] beams(ActiveSet set, int lane) {
    if (!problem.noise().shape().isWhite()) {
      return problem.beams(set.residual(lane));
    }
    Support support = set.support();
    Matrix correlations = problem.matched(lane).copy();
    for (int member = 0; member < support.count(); member++) {
      Atom atom = support.atom(member);
      correlations.addProduct(
          -1,
          gramColumns(atom).columns(),
          set.weights(lane).rowRange(support.offset(member), atom.size()));
    }
    return correlations.rowEnergies();
  }

  /** Those of the dictionary as it is: whitening hardly changes which blocks are neighbours. */
  private GramColumns gramColumns(Atom atom) {
    return atom instanceof GridAtom known
        ? known.gramColumns()
        : problem.basis().gram(atom.block());
  }
}

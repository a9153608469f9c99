package org.fbsbl.solver.selection;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.fbsbl.solver.adaptive.StepBudget;
import org.fbsbl.solver.fault.Fault;

/** Stepwise model selection: the one loop, which keeps a proposal only if it raises the score. */
final class Stepwise {
  /** Faults and sources are estimated in turn, and mostly settle in three. */
  private static final int MOST_CHANGES = 40;

  private Stepwise() {}

  /** Each move is repeated while it gains, until none does or no step is left. */
  static <H> H climb(H start, ToDoubleFunction<H> score, List<Move<H>> moves, StepBudget steps) {
    H best = start;

    for (int move = 0, failures = 0, changes = 0;
        failures < moves.size() && changes < MOST_CHANGES && steps.sufficed(); ) {
      H rival = moves.get(move).propose(best).max(Comparator.comparingDouble(score)).orElse(best);
      if (rival != best
          && score.applyAsDouble(rival) > score.applyAsDouble(best) + Fault.SLIGHT
          && steps.take()) {
        best = rival;
        failures = 0;
        changes++;
      } else {
        move = (move + 1) % moves.size();
        failures++;
      }
    }
    return best;
  }
}

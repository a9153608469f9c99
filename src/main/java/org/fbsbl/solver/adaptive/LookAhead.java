package org.fbsbl.solver.adaptive;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.noise.NoiseLevel;

/**
 * Blocks that are not yet in the model pass for noise, and so hide each other. This adds some at a
 * loss, to see whether they pay together. At the limit on blocks, it swaps one in instead.
 */
record LookAhead(
    Objective objective,
    Placement placement,
    Shortlist shortlist,
    UnaryOperator<ActiveSet> relax,
    BiPredicate<ActiveSet, Addition> hasRoom) {
  /** With less {@link Objective#room}, a few equal blocks hide each other fully. */
  private static final double CRAMPED = 5;

  private static final int CRAMPED_DEPTH = 3;

  private static final int MAX_DEPTH = 30;

  /** The share of a frame that is left when all is at stake. */
  private static final double MUCH = 0.12;

  /**
   * In log evidence: how far short of paying the candidates in sight may fall, as more may show
   * behind them.
   */
  private static final double OUT_OF_SIGHT = 3;

  /**
   * Noise offers one near miss in a fifth of the frames, and a crowd of three in a twelfth. Where
   * little is left, little is at stake, and the hint must be rarer.
   */
  private boolean isNearMiss(ActiveSet set, List<Addition> additions) {
    double stake = Math.min(1, set.misfit() / set.support().problem().energy() / MUCH);
    return !additions.isEmpty()
        && (shortlist.isRarerThan(additions.get(0), 0.2 * stake)
            || (additions.size() == Shortlist.THOROUGH
                && shortlist.isRarerThan(additions.get(Shortlist.THOROUGH - 1), Math.sqrt(stake))));
  }

  /** A set that may be better than the one whose best additions these are. */
  Optional<ActiveSet> from(ActiveSet start, List<Addition> first) {
    boolean nearMiss = isNearMiss(start, first);
    double bar = objective.of(start) + RidgeFit.COARSE;
    ActiveSet trial = start;
    List<Addition> next = first;
    for (int depth = 0; depth < MAX_DEPTH && !next.isEmpty(); depth++) {
      Addition addition = next.get(0);
      double room = objective.room(trial.support(), addition.atom());
      boolean cramped =
          depth < CRAMPED_DEPTH && objective.room(start.support(), addition.atom()) < CRAMPED;
      if (!cramped && !(nearMiss && shortlist.isRarerThan(addition, 1))) {
        break;
      }
      if (!hasRoom.test(trial, addition)) {
        return Optional.of(withoutWeakest(relax.apply(addition.apply())));
      }
      // A crowd that is too large to uncover leaves only the few candidates in sight to hope for.
      if (room > MAX_DEPTH && objective.of(trial) + prospect(next) + OUT_OF_SIGHT < bar) {
        break;
      }
      boolean refits = cramped || depth >= CRAMPED_DEPTH || placement.unsettles(addition);
      trial = refits ? relax.apply(addition.apply()) : addition.apply();
      if (objective.of(trial) > bar) {
        return Optional.of(trial);
      }
      next = shortlist.best(trial, Shortlist.THOROUGH);
      shortlist.forgetRunnersUp();
    }
    return Optional.empty();
  }

  /**
   * The most that the first few would pay together, if each only lowered the noise for the others.
   */
  private static double prospect(List<Addition> additions) {
    ActiveSet set = additions.get(0).set();
    NoiseLevel level = set.support().problem().level();
    double best = Double.NEGATIVE_INFINITY;
    double explained = 0;
    double costs = 0;
    for (Addition addition : additions) {
      explained += addition.explained();
      if (explained >= set.misfit()) {
        return Double.POSITIVE_INFINITY;
      }
      costs +=
          level.logLikelihood(set.misfit() - addition.explained())
              - level.logLikelihood(set.misfit())
              - addition.profit();
      best =
          Math.max(
              best,
              level.logLikelihood(set.misfit() - explained)
                  - level.logLikelihood(set.misfit())
                  - costs);
    }
    return best;
  }

  private ActiveSet withoutWeakest(ActiveSet set) {
    return relax.apply(
        IntStream.range(0, set.count())
            .filter(member -> set.support().atom(member).isListed())
            .mapToObj(set::without)
            .max(Comparator.comparingDouble(objective::of))
            .orElse(set));
  }
}

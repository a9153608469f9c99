package org.fbsbl.solver.adaptive;

import java.util.Optional;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.fault.Bidders;
import org.fbsbl.solver.fault.Cleaning;
import org.fbsbl.solver.fault.Explanation;
import org.fbsbl.solver.fault.Inspection;

/**
 * Faults and blocks of like size hide each other, so that none pays alone. Where much of a frame is
 * left, this takes the likeliest of both on trust, and wins if the noise then collapses. An {@link
 * Auction} gives back those that do not pay.
 */
record Gamble(Cleaning cleaning, Search search) {
  /** As a share of the power. Less than this hides nothing that matters. */
  private static final double MUCH = 0.1;

  private static final double LENIENT_FALSE_ALARM = 0.9;

  /** In log evidence. Noise alone, fitted by the best of all guesses, does not get this far. */
  private static final double COLLAPSE = 24;

  /** Each guess uncovers what the last one hid. */
  private static final int GUESSES = 3;

  static Optional<Gamble> on(
      Problem original, Aim aim, Bidders bidders, Cleaning cleaning, Search search) {
    ActiveSet set = search.current();
    if (set.misfit() < MUCH * set.support().problem().data().energy()) {
      return Optional.empty();
    }
    Gamble safe = new Gamble(cleaning, search);
    Gamble trial = new Gamble(cleaning, search.resumeAt(LENIENT_FALSE_ALARM));
    for (int i = 0; i < GUESSES; i++) {
      Inspection inspection = new Inspection(trial.cleaning, trial.search.current());
      Cleaning guess = inspection.isTelling() ? bidders.guess(inspection).orElse(null) : null;
      if (guess == null) {
        break;
      }
      trial =
          new Gamble(
              guess, trial.search.resumeOn(guess.appliedTo(original), trial.search.current()));
      trial.search.advance((members, next, bid) -> false);
      Gamble strict =
          new Gamble(
              guess,
              trial
                  .search
                  .resumeAt(aim.falseAlarm())
                  .resumeOn(guess.appliedTo(original), trial.search.current()));
      if (strict.gainOver(safe) > COLLAPSE) {
        return Optional.of(strict);
      }
    }
    return Optional.empty();
  }

  private double gainOver(Gamble other) {
    Problem problem = search.current().support().problem();
    double ratio = other.noise() / noise();
    return ratio < Explanation.FAR
        ? 0
        : problem.level().rho() * problem.snapshots() * freeRows() * Math.log(ratio);
  }

  private double noise() {
    ActiveSet set = search.current();
    return set.misfit() * Math.pow(set.support().problem().scale(), 2) / freeRows();
  }

  /** A column that was chosen from many takes about two rows' worth of noise. */
  private double freeRows() {
    Support support = search.current().support();
    return Math.max(1, support.problem().rows() - 2 * support.width());
  }
}

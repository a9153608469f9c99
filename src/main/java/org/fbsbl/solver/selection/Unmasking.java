package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fbsbl.solver.adaptive.Search;
import org.fbsbl.solver.fault.FaultCatalog;
import org.fbsbl.solver.fault.Nuisance;
import org.fbsbl.solver.fault.Residual;

/**
 * A restart against masking: faults and blocks of like size hide each other, so that none pays
 * alone. Where much of a frame is left, this takes the likeliest of both on trust. Later moves give
 * back those that do not pay.
 */
final class Unmasking {
  /** As a share of the power. Less than this hides nothing that matters. */
  private static final double MUCH = 0.1;

  private static final double LENIENT_FALSE_ALARM = 0.9;

  /** Each guess uncovers what the last one hid. */
  private static final int GUESSES = 3;

  private Unmasking() {}

  /** On a manifold, a fault is unlike any block. */
  static Stream<Hypothesis> propose(Hypothesis from) {
    BandFit band = from.bands().get(0);
    if (from.assumptions().faults().isEmpty()
        || band.problem().design().continuum().isPresent()
        || band.set().misfit() < MUCH * band.problem().energy()) {
      return Stream.empty();
    }
    List<Hypothesis> proposals = new ArrayList<>();
    Hypothesis trial = from.changed(fit -> fit.with(fit.set()));
    for (int i = 0; i < GUESSES; i++) {
      Residual residual = trial.residuals().get(0);
      Optional<Nuisance> guess =
          residual.isTelling() ? FaultCatalog.likeliest(residual) : Optional.empty();
      if (guess.isEmpty()) {
        break;
      }
      BandFit cleaned = trial.bands().get(0).under(guess.get());
      Search lenient =
          new Search(
              cleaned.problem(),
              from.assumptions().options().withFalseAlarm(LENIENT_FALSE_ALARM),
              null);
      trial = from.with(List.of(cleaned.with(lenient.resumeFrom(cleaned.set()).run())));
      proposals.add(SourceMoves.refitted(trial));
    }
    return proposals.stream()
        .max(Comparator.comparingDouble(Hypothesis::score))
        .filter(best -> best.score() > from.score())
        .map(Growth::from)
        .stream();
  }
}

package org.fbsbl.solver.selection;

import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fbsbl.solver.adaptive.DenseRival;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.Nuisance;

/** The move that changes a hypothesis's faults, or the shape of its noise. */
final class NuisanceMove {
  /** At so few sensors a fault pulls the sources far, and hides behind few of them. */
  private static final int FEW_ROWS = 16;

  /** So many of the best changes also get a search from scratch there. */
  private static final int RESTARTS = 2;

  private NuisanceMove() {}

  /**
   * Each change is tried with the sources held. The best then get the sources that show under them.
   */
  static Stream<Hypothesis> propose(Hypothesis from) {
    List<Fault> faults = from.assumptions().faults();
    if (faults.isEmpty()) {
      return Stream.empty();
    }
    boolean small =
        from.assumptions().array()
            && from.rows() <= FEW_ROWS
            && from.bands().size() <= Selection.FEW_BANDS;
    List<Hypothesis> trials =
        Stream.of(
                Stream.of(from),
                SourceMoves.lean(from),
                small && from.isColoured() ? SourceMoves.add(from) : Stream.<Hypothesis>empty())
            .flatMap(views -> views)
            .filter(view -> view.residuals().get(0).isTelling())
            .flatMap(
                view ->
                    faults.stream()
                        .flatMap(fault -> fault.propose(view.residuals()))
                        .map(change -> held(view, change)))
            .sorted(Comparator.comparingDouble(Hypothesis::score).reversed())
            .toList();
    if (trials.isEmpty()) {
      return Stream.empty();
    }
    Hypothesis best = trials.get(0);
    boolean gains = best.score() > from.score();
    Stream<Hypothesis> restarts =
        small && !(gains && best.isPlain() && 2 * best.count() < best.rows())
            ? trials.stream()
                .limit(RESTARTS)
                .map(
                    trial ->
                        Growth.from(
                            trial.changed(band -> band.with(ActiveSet.empty(band.problem())))))
            : Stream.empty();
    return Stream.concat(gains ? Stream.of(best, Growth.from(best)) : Stream.empty(), restarts);
  }

  private static Hypothesis held(Hypothesis from, UnaryOperator<Nuisance> change) {
    Hypothesis held = from.changed(band -> band.under(change.apply(band.nuisance())));
    DenseRival rival = from.assumptions().rival();
    return rival != null
            && from.bands().get(0).dense().isPresent()
            && DenseFit.isAffordable(held.bands().get(0).problem())
        ? held.changed(
            band ->
                new BandFit(
                    band.nuisance(),
                    band.set(),
                    rival.fitFor(band.problem(), band.set().noisePrecision())))
        : held.bands().get(0).nuisance().imputes() ? Growth.from(held) : SourceMoves.settled(held);
  }
}

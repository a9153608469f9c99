package org.fbsbl.solver.selection;

import java.util.Arrays;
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
  static final int FEW_ROWS = 16;

  /**
   * A steering error of this share of the power may be one sensor's doing. A dead one among eight
   * leaves a seventh.
   */
  static final double LARGE_ERROR = 0.1;

  private NuisanceMove() {}

  /**
   * Each change is tried with the sources held. The best then gets the sources that show under it,
   * at few sensors also from scratch.
   */
  static Stream<Hypothesis> propose(Hypothesis from) {
    List<Fault> faults = from.assumptions().faults();
    if (faults.isEmpty()) {
      return Stream.empty();
    }
    boolean small = isSmall(from);
    Hypothesis best =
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
            .max(Comparator.comparingDouble(Hypothesis::score))
            .orElse(null);
    if (best == null) {
      return Stream.empty();
    }
    boolean gains = best.score() > from.score();
    Stream<Hypothesis> restarts =
        small && !(gains && best.isPlain() && 2 * best.count() < best.rows())
            ? Stream.of(
                Growth.from(best.changed(band -> band.with(ActiveSet.empty(band.problem())))))
            : Stream.empty();
    return Stream.concat(gains ? Stream.of(best, Growth.from(best)) : Stream.empty(), restarts);
  }

  /**
   * The leave-one-sensor-out test. Among few sensors, one with a wrong gain pulls the sources so
   * far that their residual does not point at it.
   */
  static Stream<Hypothesis> leaveOneOut(Hypothesis from) {

    if (!from.assumptions().doubtsModel() || !isSmall(from)) {
      return Stream.empty();
    }
    int rank =
        from.bands().stream()
            .mapToInt(
                band ->
                    from.isColoured()
                        ? from.count() + band.mismatch().colour().rank()
                        : band.mismatch().rank())
            .max()
            .orElseThrow();
    int count =
        Math.min(Math.min(rank, (from.rows() - 1) / 2), from.assumptions().options().maxActive());
    boolean distorted =
        ErrorBars.modelError(from).orElse(0) > LARGE_ERROR
            || (from.isColoured() && rank > from.count())
            || (rank < from.count() && 2 * from.count() >= from.rows());
    if (!distorted || count == 0 || from.rows() <= 3) {
      return Stream.empty();
    }

    return Arrays.stream(from.bands().get(0).nuisance().rows().kept())
        .mapToObj(row -> from.changed(band -> BandFit.empty(band.nuisance().without(row))))
        .map(fewer -> SourceMoves.filledUp(fewer, count))
        .max(Comparator.comparingDouble(Hypothesis::score))
        .map(Growth::from)
        .stream();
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

  private static boolean isSmall(Hypothesis fit) {
    return fit.assumptions().array()
        && fit.rows() <= FEW_ROWS
        && fit.bands().size() <= Selection.FEW_BANDS;
  }
}

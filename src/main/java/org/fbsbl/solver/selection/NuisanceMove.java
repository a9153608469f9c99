package org.fbsbl.solver.selection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Predicate;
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
   * Each change is tried with the sources held, and the best then gets the sources that show under
   * it. Dearer ways wait until the cheaper ones fail.
   */
  static Stream<Hypothesis> propose(Hypothesis from) {
    if (from.assumptions().faults().isEmpty()) {
      return Stream.empty();
    }
    Optional<Hypothesis> change = best(changes(from));
    Predicate<Hypothesis> gains = rival -> rival.score() > from.score() + Fault.SLIGHT;
    Optional<Hypothesis> grown =
        change.filter(gains).isPresent() ? Optional.empty() : Growth.persist(from).filter(gains);
    if (grown.isPresent()) {
      return grown.stream();
    }
    boolean small = isSmall(from);
    return change
        .filter(gains.and(NuisanceMove::isClear))
        .or(() -> best(Stream.concat(change.stream(), withOtherSources(from))))
        .stream()
        .flatMap(
            best ->
                Stream.concat(
                    gains.test(best) ? Stream.of(best, Growth.from(best)) : Stream.empty(),
                    small && !(gains.test(best) && isClear(best))
                        ? Stream.of(
                            Growth.from(
                                best.changed(band -> band.with(ActiveSet.empty(band.problem())))))
                        : Stream.empty()));
  }

  /** Faults that show only beside fewer sources, or one more. Some pay only as a pair. */
  private static Stream<Hypothesis> withOtherSources(Hypothesis from) {
    return Stream.concat(
        SourceMoves.lean(from)
            .flatMap(lean -> best(changes(lean)).filter(one -> one.score() > lean.score()).stream())
            .flatMap(one -> Stream.concat(Stream.of(one), changes(one))),
        isSmall(from) && from.isColoured()
            ? SourceMoves.add(from).flatMap(NuisanceMove::changes)
            : Stream.empty());
  }

  private static boolean isClear(Hypothesis fit) {
    return fit.isPlain() && 2 * fit.count() < fit.rows();
  }

  private static Optional<Hypothesis> best(Stream<Hypothesis> rivals) {
    return rivals.max(Comparator.comparingDouble(Hypothesis::score));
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

  private static Stream<Hypothesis> changes(Hypothesis from) {
    return from.assumptions().faults().stream()
        .filter(fault -> fault.showsIn(from.residuals().get(0)))
        .flatMap(fault -> fault.propose(from.residuals()))
        .map(change -> held(from, change));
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
        : held.bands().get(0).nuisance().imputes() || held.missesASignal()
            ? Growth.from(held)
            : SourceMoves.settled(held);
  }

  private static boolean isSmall(Hypothesis fit) {
    return fit.assumptions().array()
        && fit.rows() <= FEW_ROWS
        && fit.bands().size() <= Selection.FEW_BANDS;
  }
}

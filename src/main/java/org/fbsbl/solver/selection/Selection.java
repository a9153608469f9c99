package org.fbsbl.solver.selection;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.fbsbl.solver.adaptive.Newton;
import org.fbsbl.solver.fault.Fault;

/** The best explanation of a frame of one band or many. */
public final class Selection {
  /** So many bands tell the faults and the shape of the noise. More only refine them. */
  public static final int FEW_BANDS = 24;

  private static final List<Move<Hypothesis>> MOVES =
      List.of(
          NuisanceMove::propose,
          SourceMoves::drop,
          SourceMoves::add,
          NuisanceMove::leaveOneOut,
          Unmasking::propose);

  private Selection() {}

  /** From the best of some starts, the plain one first. */
  public static Hypothesis from(List<Hypothesis> starts) {
    Hypothesis best =
        climb(
            starts.stream()
                .map(Growth::from)
                .max(Comparator.comparingDouble(Hypothesis::score))
                .orElseThrow());
    return SourceMoves.filledUp(best, best.assumptions().options().minActive());
  }

  /** For sources whose places are known from elsewhere. */
  public static Hypothesis refitted(Hypothesis start) {
    return SourceMoves.placed(SourceMoves.refitted(start));
  }

  /** From those, with the noise learned before any source is added. */
  public static Hypothesis resumed(Hypothesis start) {
    return from(List.of(climb(refitted(start))));
  }

  private static Hypothesis climb(Hypothesis start) {
    return Stepwise.climb(start, Hypothesis::score, MOVES, start.assumptions().options().steps());
  }

  /**
   * Several bands to the user's tolerance. Sources that mask each other in a band go silent there,
   * and least squares brings them back.
   */
  public static Hypothesis polished(Hypothesis fit) {
    double tolerance = fit.assumptions().options().tolerance();
    return !fit.isPlain() || fit.count() == 0
        ? fit
        : Stream.of(
                fit,
                SourceMoves.at(
                    fit,
                    Newton.leastSquares(fit.sets(), fit.resolution(), Fault.SLIGHT),
                    BandFit::with))
            .map(start -> SourceMoves.refitted(start, tolerance))
            .max(Comparator.comparingDouble(Hypothesis::plainScore))
            .orElseThrow();
  }
}

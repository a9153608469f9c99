package org.fbsbl.solver.selection;

import java.util.Optional;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.fbsbl.solver.adaptive.CoarrayFit;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;

/** The rival of a frame's best hypothesis that has about as many sources as sensors, or more. */
final class Crowding {
  /** The chance that a right fit is refused for its misfit. */
  private static final double CHANCE = 1e-4;

  /** For each sensor. With fewer, the covariance is too rough to tell more sources than sensors. */
  private static final int FEWEST_SNAPSHOTS = 4;

  private Crowding() {}

  /**
   * It must have the better score. Having no noise subspace to show a mismatch in, it must also
   * leave nothing of the covariance but sampling error.
   */
  static Optional<Solution> rival(Problem problem, SearchOptions options, Hypothesis best) {
    int rows = problem.rows();
    boolean forced = options.minActive() >= rows && problem.design().isRefined();
    double redundancy = best.assumptions().redundancy();
    boolean suspected =
        best.assumptions().array()
            && (options.maxActive() >= rows - 1 || problem.design().everywhere().isPresent())
            && problem.snapshots() >= FEWEST_SNAPSHOTS * rows
            && options.steps().sufficed()
            && (best.isColoured()
                || best.count() + 3 > best.rows()
                || !best.bands().get(0).nuisance().rows().isWhite()
                || !fits(
                    SnapshotCount.deviance(best.bands().get(0).set()) / redundancy, rows * rows));
    if (CoarrayFit.mostSources(problem.design()) < rows
        || problem.lanes().size() > 1
        || !(forced || suspected)) {
      return Optional.empty();
    }
    CoarrayFit fit = CoarrayFit.search(problem, options, redundancy);
    ActiveSet set = fit.posterior();
    boolean wins =
        forced
            || (set.count() >= rows - 1
                && set.support().listed() <= options.maxActive()
                && set.support().listed() >= options.minActive()
                && fit.score() + BandFit.logUnit(problem) / redundancy > best.score()
                && fits(SnapshotCount.deviance(set) / redundancy, rows * rows - fit.parameters()));
    return wins ? Optional.of(fit.solution(options.steps())) : Optional.empty();
  }

  private static boolean fits(double deviance, int freedom) {
    return RegularizedGamma.Q.value(Math.max(1, freedom) / 2.0, Math.max(0, deviance) / 2) > CHANCE;
  }
}

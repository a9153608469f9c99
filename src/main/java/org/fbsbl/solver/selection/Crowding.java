package org.fbsbl.solver.selection;

import java.util.Optional;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.fbsbl.solver.adaptive.CoarrayFit;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;

/** The rival of a frame's best hypothesis that has about as many sources as sensors, or more. */
final class Crowding {
  /** The chance that a right fit is refused for its misfit. */
  private static final double CHANCE = 1e-4;

  /** For each sensor. With fewer, the covariance is too rough to tell more sources than sensors. */
  private static final int FEWEST_SNAPSHOTS = 4;

  /** Of the deviance that the best hypothesis puts down to colour. */
  private static final double LITTLE = 0.05;

  private Crowding() {}

  /**
   * It must have the better score. Having no noise subspace to show a mismatch in, it must also
   * leave nothing of the covariance but sampling error. Against noise of unknown colour, it may
   * leave a little more, as sources that are slightly correlated do. That then counts as sampling
   * error (Wedderburn, 1974).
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
    double deviance = SnapshotCount.deviance(fit.posterior());
    int freedom = Math.max(1, rows * rows - fit.parameters());
    boolean wins =
        fit.score() + BandFit.logUnit(problem) / redundancy > best.score()
            && fits(deviance / redundancy, freedom);

    if (!wins
        && !forced
        && best.isColoured()
        && deviance < LITTLE * SnapshotCount.deviance(best.bands().get(0).set())) {
      fit = CoarrayFit.search(problem, options, Math.max(redundancy, deviance / freedom));
      wins = true;
    }
    Support support = fit.posterior().support();
    return forced
            || (wins
                && support.count() >= rows - 1
                && support.listed() <= options.maxActive()
                && support.listed() >= options.minActive())
        ? Optional.of(fit.solution(options.steps()))
        : Optional.empty();
  }

  private static boolean fits(double deviance, int freedom) {
    return RegularizedGamma.Q.value(Math.max(1, freedom) / 2.0, Math.max(0, deviance) / 2) > CHANCE;
  }
}

package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.fault.Cleaning;
import org.jspecify.annotations.Nullable;

/**
 * The dense fit of one frame, beside its search. Members that crowd are a sign of a diffuse frame,
 * on which a search spends long and loses. It then hurries, and gives up once it needs about as
 * many parameters as the dense fit.
 */
final class DenseRival {
  /** So many members with another within {@link #CROWDED} lobes call for the dense fit. */
  private static final int CROWD = 5;

  private static final double CROWDED = 2;

  /**
   * Of the weights that the dense fit determines. A sparse fit with more has lost in simulated
   * channels.
   */
  private static final double HOPELESS = 0.7;

  /**
   * The dense fit of a large frame is dear, and waits for a member in the crowd for every so many
   * rows.
   */
  private static final int ROWS_PER_MEMBER = 28;

  /** In log evidence, for each member: what a search that hurried may yet gain. */
  private static final double HURRIED_LOSS = 2;

  /** Of the mean over all rows. The dense fit takes up some of a fault, so this is lenient. */
  private static final double SOUND = 2.5;

  private final int maxIterations;
  private @Nullable DenseFit fit;
  private double determined;

  /** The frame as the first search had it. */
  private @Nullable Problem uncleaned;

  DenseRival(int maxIterations) {
    this.maxIterations = maxIterations;
  }

  boolean hasEntered() {
    return fit != null;
  }

  /** See {@link Search.Objection#pace}. */
  Search.Pace pace(Search search, boolean stalled) {
    if (search.pace() == Search.Pace.CROWDED || search.pace() == Search.Pace.BEATEN) {
      return search.pace();
    }
    ActiveSet set = search.current();
    Problem problem = set.support().problem();
    uncleaned = uncleaned == null ? problem : uncleaned;
    if (fit == null
        && set.count() >= CROWD
        && problem.design().isRefined()
        && DenseFit.isProfile(problem)
        && isCrowded(set)
        && DenseFit.isAffordable(problem)) {
      fitFor(problem, set.noisePrecision());
    }
    if (fit == null) {
      return Search.Pace.FULL;
    }
    if (stalled) {
      double lead = fitFor(problem, set.noisePrecision()).score() - search.value();
      return lead > HURRIED_LOSS * set.count() ? Search.Pace.BEATEN : Search.Pace.CROWDED;
    }
    // A fault may only have stood in for a member that is missing, so the search then goes on to
    // its end.
    boolean beaten =
        problem == uncleaned
            && set.count() * (problem.snapshots() + 0.5) > HOPELESS * determined
            && fit.score() > search.value();
    return beaten ? Search.Pace.BEATEN : Search.Pace.HURRIED;
  }

  /**
   * Whether the samples that a proposal newly blames are sound under a dense fit that leads. A
   * sparse fit of a diffuse frame errs most at the band's edges, and that is no fault of theirs.
   */
  boolean clears(Search search, Cleaning present, Cleaning proposed) {
    Problem problem = search.current().support().problem();
    if (fit == null || problem.lanes().size() > 1) {
      return false;
    }
    BitSet blamed = (BitSet) proposed.rows().dropped().clone();
    proposed.glitches().stream()
        .filter(cell -> !present.glitches().get(cell))
        .forEach(cell -> blamed.set(cell % present.rows().rows()));
    blamed.andNot(present.rows().dropped());
    int[] kept = present.rows().kept();
    if (blamed.isEmpty() || kept.length != problem.rows()) {
      return false;
    }
    DenseFit dense = fitFor(problem, search.current().noisePrecision());
    double[] energies = dense.posterior().residual(0).rowEnergies();
    double own =
        IntStream.range(0, kept.length)
            .filter(row -> blamed.get(kept[row]))
            .mapToDouble(row -> energies[row])
            .average()
            .orElseThrow();
    return dense.score() > search.value() && own < SOUND * StatUtils.mean(energies);
  }

  DenseFit fitFor(Problem problem, double noisePrecision) {
    if (fit == null || fit.posterior().support().problem() != problem) {
      fit = DenseFit.of(problem, noisePrecision, maxIterations);
      determined = fit.posterior().determined();
    }
    return fit;
  }

  private static boolean isCrowded(ActiveSet set) {
    double reach =
        CROWDED
            * set.support().problem().design().continuum().orElseThrow().manifold().resolution()[0];
    double[] places = new double[set.count()];
    Arrays.setAll(places, member -> FreeAtom.of(set.support(), member).position()[0]);
    Arrays.sort(places);
    int crowding = 0;
    for (int i = 0; i < places.length; i++) {
      boolean near =
          (i > 0 && places[i] - places[i - 1] < reach)
              || (i + 1 < places.length && places[i + 1] - places[i] < reach);
      crowding += near ? 1 : 0;
    }
    return crowding
        >= Math.max(
            Math.max(CROWD, set.support().problem().rows() / ROWS_PER_MEMBER),
            places.length / 2 + 1);
  }
}

package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dense.DenseFit;
import org.jspecify.annotations.Nullable;

/**
 * The dense fit of one frame, beside its search. Members that crowd are a sign of a diffuse frame,
 * on which a search spends long and loses. It then hurries, and gives up once it needs about as
 * many parameters as the dense fit.
 */
public final class DenseRival {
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

  /**
   * An array that has not caught up with so many paths will not, and each costs more than the last.
   */
  private static final int MOST_SPECULAR = 22;

  /** The weakest block's gain over its penalty, below which more may lie under the threshold. */
  private static final double DOUBTFUL = 4;

  /** Margins that span this ratio suggest a decay that goes on below the threshold. */
  private static final double DECAYING = 5;

  /** In log evidence: what the dense fit must win by if they do not. */
  private static final double SPARSE_HEAD_START = 8;

  private final BiFunction<Problem, Double, DenseFit> fitter;
  private final boolean given;
  private @Nullable Problem fitted;
  private @Nullable DenseFit fit;
  private double determined;
  private boolean crowded;

  public DenseRival(int maxIterations) {
    fitter = (problem, precision) -> DenseFit.of(problem, precision, maxIterations);
    given = false;
  }

  /** A fit of the same samples in another form, which is made if the search calls for it. */
  public DenseRival(Supplier<DenseFit> other) {
    fitter = (problem, precision) -> other.get();
    given = true;
  }

  /**
   * The dense fit, if the blocks of a finished search fade into the threshold and it has the better
   * evidence.
   */
  public Optional<DenseFit> against(Search search) {
    ActiveSet sparse = search.current();
    Problem problem = sparse.support().problem();
    if (search.pace() == Search.Pace.BEATEN) {
      return Optional.of(fitFor(problem, sparse.noisePrecision()));
    }
    DoubleSummaryStatistics margins = search.margins();
    boolean doubtful = sparse.count() == 0 || margins.getMin() < DOUBTFUL;
    if (!(hasEntered() || (doubtful && !given && DenseFit.isAffordable(problem)))) {
      return Optional.empty();
    }
    boolean decaying = margins.getMax() > DECAYING * margins.getMin();
    return Optional.of(fitFor(problem, sparse.noisePrecision()))
        .filter(dense -> dense.score() > search.value() + (decaying ? 0 : SPARSE_HEAD_START));
  }

  boolean hasEntered() {
    return crowded;
  }

  /** {@code stalled} says that a search that hurries has nothing more to add. */
  Search.Pace pace(Search search, boolean stalled) {
    if (search.pace() != Search.Pace.FULL && search.pace() != Search.Pace.HURRIED) {
      return search.pace();
    }
    ActiveSet set = search.current();
    Problem problem = set.support().problem();

    if (!crowded
        && set.count() >= CROWD
        && problem.design().isRefined()
        && isCrowded(set)
        && (given || (DenseFit.isProfile(problem) && DenseFit.isAffordable(problem)))) {
      fitFor(problem, set.noisePrecision());
      crowded = true;
    }
    if (!crowded) {
      return Search.Pace.FULL;
    }
    if (stalled) {
      double lead = fitFor(problem, set.noisePrecision()).score() - search.value();
      return lead > 0
          ? Search.Pace.BEATEN
          : isUnwieldy(set) ? Search.Pace.SPENT : Search.Pace.CROWDED;
    }
    double parameters = problem.snapshots() + 0.5 * problem.design().freeCoordinates();
    boolean beaten =
        (set.count() * parameters > HOPELESS * determined || isUnwieldy(set))
            && fitFor(problem, set.noisePrecision()).score() > search.value();
    return beaten ? Search.Pace.BEATEN : Search.Pace.HURRIED;
  }

  public DenseFit fitFor(Problem problem, double noisePrecision) {
    if (fit == null || fitted != problem) {
      fit = fitter.apply(problem, noisePrecision);
      fitted = problem;
      determined = fit.posterior().determined();
    }
    return fit;
  }

  /** Whether a search beside a given fit has more paths than are worth its care. */
  public boolean isUnwieldy(ActiveSet set) {
    return given && set.count() > MOST_SPECULAR;
  }

  /** Whether most members have another close by, in their first coordinate. */
  public static boolean isCrowded(ActiveSet set) {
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

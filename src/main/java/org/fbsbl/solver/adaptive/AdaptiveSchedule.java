package org.fbsbl.solver.adaptive;

import org.fbsbl.solver.Goal;
import org.fbsbl.solver.core.Method;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;

/** The default solver: a sparse search, and then what the goal asks for. */
public record AdaptiveSchedule(Problem problem, Aim aim) implements Method {
  /** In a frame whose blocks fade into the noise, this share of them may be false. */
  private static final double FALSE_DISCOVERY = 0.15;

  /** Reconstruction starts as a usual detection does. */
  private static final double FIRST_FALSE_ALARM = 0.01;

  private static final int LOWERINGS = 2;
  private static final int MANY = 8;

  // The weakest block's gain over its price, below which more blocks may lie under the threshold.
  private static final double FADING = 2.5;
  private static final double DOUBTFUL = 4;
  private static final double BEYOND_DOUBT = 12;

  /** Margins that span this ratio suggest a decay that goes on below the threshold. */
  private static final double DECAYING = 5;

  /** In log evidence: what the dense fit must win by if they do not. */
  private static final double SPARSE_HEAD_START = 8;

  @Override
  public Solution solve() {
    return aim.goal() == Goal.DETECT ? detect() : reconstruct();
  }

  private Solution detect() {
    Search search = new Search(problem, aim);
    if (!(search.placement() instanceof OffGrid offGrid) || problem.design().blockSize(0) > 1) {
      return search.locate(search.run(set -> false));
    }
    EchoGuard guard = new EchoGuard(search, offGrid);
    return search.locate(guard.mend(search.run(guard::isFittingError)));
  }

  /** Sparse unless the blocks fade into the threshold, and a dense fit has the better evidence. */
  private Solution reconstruct() {
    Search search = new Search(problem, aim.withFalseAlarm(FIRST_FALSE_ALARM));
    Solution sparse = search.run(set -> false);
    double[] margins = search.margins();
    // Among many blocks, a single weak one is no trend.
    double margin = margins.length == 0 ? 0 : margins[margins.length >= MANY ? 1 : 0];
    boolean doubtful = margin < (search.endedOnNearMiss() ? BEYOND_DOUBT : DOUBTFUL);
    if (doubtful && aim.maxActive() >= problem.basis().blocks() && DenseFit.isAffordable(problem)) {
      DenseFit dense =
          new DenseFit(
              problem, sparse.noisePrecision(), aim.budget().maxIterations() - sparse.iterations());
      boolean decaying = margin > 0 && margins[margins.length - 1] > DECAYING * margin;
      if (dense.score() > search.value() + (decaying ? 0 : SPARSE_HEAD_START)) {
        return dense.solution(sparse.iterations());
      }
    }
    // As in Benjamini and Hochberg's rule, the more blocks are found, the lower the threshold.
    for (int i = 0; i < LOWERINGS && margin > 0 && margin < FADING; i++) {
      double falseBlocks = Math.min(FALSE_DISCOVERY * sparse.posterior().support().count(), 5);
      search = search.resumeAt(-Math.expm1(-falseBlocks));
      sparse = search.run(set -> false);
    }
    return search.locate(sparse);
  }
}

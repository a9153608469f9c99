package org.fbsbl.solver;

/** The default solver: a sparse search, and then what the goal asks for. */
record AdaptiveSchedule(Problem problem, Settings settings) implements Method {
  /** In a frame whose blocks fade into the noise, this share of them may be false. */
  private static final double FALSE_DISCOVERY = 0.15;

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
    return settings.goal == Goal.DETECT ? detect() : reconstruct();
  }

  private Solution detect() {
    Search search = new Search(problem, settings, settings.falseAlarm);
    if (!(search.placement() instanceof OffGrid offGrid) || problem.dictionary().blockSize(0) > 1) {
      return search.run(set -> false);
    }
    ModelErrorGuard guard = new ModelErrorGuard(search, offGrid);
    return guard.mend(search.run(guard::isFittingError));
  }

  /** Sparse unless the blocks fade into the threshold, and a dense fit has the better evidence. */
  private Solution reconstruct() {
    Search search = new Search(problem, settings, Fbsbl.DEFAULT_FALSE_ALARM);
    Solution sparse = search.run(set -> false);
    double[] margins = search.margins();
    // Among many blocks, a single weak one is no trend.
    double margin = margins.length == 0 ? 0 : margins[margins.length >= MANY ? 1 : 0];
    boolean doubtful = margin < (search.endedOnNearMiss() ? BEYOND_DOUBT : DOUBTFUL);
    if (doubtful
        && settings.maxActive >= problem.basis().blocks()
        && DenseFit.isAffordable(problem)) {
      DenseFit dense =
          new DenseFit(
              problem, sparse.noisePrecision(), settings.maxIterations - sparse.iterations());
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
    return sparse;
  }
}

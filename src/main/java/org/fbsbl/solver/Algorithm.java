package org.fbsbl.solver;

import static org.fbsbl.solver.Setting.CHI;
import static org.fbsbl.solver.Setting.GOAL;
import static org.fbsbl.solver.Setting.ITERATION;
import static org.fbsbl.solver.Setting.MAX_ACTIVE;
import static org.fbsbl.solver.Setting.NOISE_PRIOR;
import static org.fbsbl.solver.Setting.PRIOR;

import java.util.Set;

/** The algorithms behind {@link Fbsbl}. */
public enum Algorithm {
  /** F-BSBL with a search that needs no tuning. The default. */
  ADAPTIVE(1000, GOAL, MAX_ACTIVE, NOISE_PRIOR, ITERATION),

  /** F-BSBL as Algorithm 1 of the paper has it. */
  PAPER(1000, PRIOR, CHI, NOISE_PRIOR, ITERATION);

  private final int maxIterations;

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<Setting> settings;

  Algorithm(int maxIterations, Setting... settings) {
    this.maxIterations = maxIterations;
    this.settings = Set.of(settings);
  }

  /** Whether a setting has any effect on this algorithm. */
  public boolean uses(Setting setting) {
    return settings.contains(setting);
  }

  public int defaultMaxIterations() {
    return maxIterations;
  }

  public Hyperprior defaultPrior() {
    return Hyperprior.power(1);
  }

  Method methodFor(Problem problem, Settings settings) {
    return switch (this) {
      case ADAPTIVE -> new AdaptiveSchedule(problem, settings);
      case PAPER -> new PaperSchedule(problem, settings);
    };
  }
}

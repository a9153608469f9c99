package org.fbsbl.solver;

import static org.fbsbl.solver.Setting.CHI;
import static org.fbsbl.solver.Setting.COMPONENT_SNR;
import static org.fbsbl.solver.Setting.GOAL;
import static org.fbsbl.solver.Setting.ITERATION;
import static org.fbsbl.solver.Setting.MAX_ACTIVE;
import static org.fbsbl.solver.Setting.NOISE_PRIOR;
import static org.fbsbl.solver.Setting.PRIOR;
import static org.fbsbl.solver.Setting.PRUNING;

import java.util.Set;

/** The algorithms behind {@link Fbsbl}. */
public enum Algorithm {
  /** F-BSBL with a search that needs no tuning. The default. */
  ADAPTIVE(10_000, GOAL, MAX_ACTIVE, NOISE_PRIOR, ITERATION),

  /** F-BSBL as Algorithm 1 of the paper has it. */
  PAPER(1000, PRIOR, CHI, NOISE_PRIOR, ITERATION),

  /** The plain variational iteration that F-BSBL speeds up. */
  VA_BSBL(1000, PRIOR, PRUNING, NOISE_PRIOR, ITERATION),

  /** Expectation maximization (Zhang and Rao, 2013). */
  BSBL_EM(1000, PRUNING, ITERATION),

  /** Bound optimization (Zhang and Rao, 2013). */
  BSBL_BO(600, PRUNING, ITERATION),

  /** Multi-snapshot SBL for arrays (Gerstoft et al., 2016). */
  DOA_SBL(1200, MAX_ACTIVE, COMPONENT_SNR, ITERATION),

  /** Least squares on {@link Observation#withTrueSupport}. */
  ORACLE(1);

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
    return this == PAPER ? Hyperprior.power(1) : Hyperprior.JEFFREYS;
  }

  /**
   * BSBL-BO has Zhang and Rao's threshold for noisy data: 0.01 of data scaled to a deviation of
   * 0.4. VA-BSBL and BSBL-EM, which give the same iterates, have one that leaves weak blocks to the
   * updates.
   */
  public double defaultPruneBelow() {
    return this == BSBL_BO ? 0.0625 : 1e-3;
  }
}

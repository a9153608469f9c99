package org.fbsbl.solver;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fbsbl.linalg.Matrix;

/**
 * A block-sparse Bayesian solver for Y = Φ X + V.
 *
 * <pre>{@code
 * Estimate estimate = Fbsbl.defaults().solve(Dictionary.of(phi).inBlocksOf(10), y);
 * }</pre>
 *
 * <p>Immutable and safe to share between threads. A {@code with} method throws {@link
 * IllegalArgumentException} for a value out of range, and for a setting that the algorithm would
 * ignore. A setting that only another setting makes idle is logged as a warning, at the first
 * solve.
 */
public final class Fbsbl implements Serializable {
  public static final double DEFAULT_TOLERANCE = 1e-4;
  public static final double DEFAULT_FALSE_ALARM = 0.01;

  private static final long serialVersionUID = 1;

  private final Settings settings;
  private transient volatile boolean warned;

  private Fbsbl(Settings settings) {
    this.settings = settings;
  }

  /** The adaptive schedule, with the goal of detection. */
  public static Fbsbl defaults() {
    return using(Algorithm.ADAPTIVE);
  }

  public static Fbsbl using(Algorithm algorithm) {
    return new Fbsbl(new Settings(algorithm));
  }

  public Algorithm algorithm() {
    return settings.algorithm;
  }

  public Fbsbl withGoal(Goal goal) {
    return with(Setting.GOAL, copy -> copy.goal = goal);
  }

  /** The chance that detection gives a frame a component that is not there. */
  public Fbsbl withFalseAlarm(double chance) {
    Settings.require(
        chance > 0 && chance < 1, "the chance of a false alarm must lie between 0 and 1", chance);
    return with(Setting.GOAL, copy -> copy.falseAlarm = chance);
  }

  /** At most so many blocks are kept. */
  public Fbsbl withMaxActive(int blocks) {
    Settings.require(blocks > 0, "the limit on active blocks must be positive", blocks);
    return with(Setting.MAX_ACTIVE, copy -> copy.maxActive = blocks);
  }

  /** DOA-SBL's threshold on a block's variance over the noise, for columns of unit norm. */
  public Fbsbl withComponentSnrDb(double decibels) {
    Settings.require(Double.isFinite(decibels), "the component SNR must be finite", decibels);
    return with(Setting.COMPONENT_SNR, copy -> copy.componentSnrDb = decibels);
  }

  /**
   * Prunes a block whose variance, for columns of unit norm, is below this share of the frame's
   * power.
   */
  public Fbsbl withPruneBelow(double share) {
    Settings.require(
        share >= 0 && share < 1, "the pruning threshold must be from 0 to below 1", share);
    return with(Setting.PRUNING, copy -> copy.pruneBelow = share);
  }

  public Fbsbl withPrior(Hyperprior prior) {
    return with(Setting.PRIOR, copy -> copy.prior = prior);
  }

  /** Keeps only the fixed points at which the update function's slope is below χ. */
  public Fbsbl withChi(double chi) {
    Settings.require(chi > 0 && chi <= 1, "χ must be above 0 and at most 1", chi);
    return with(Setting.CHI, copy -> copy.chi = chi);
  }

  /** The known variance of one sample's noise. Without it the noise is estimated. */
  public Fbsbl withNoiseVariance(double variance) {
    Settings copy = settings.clone();
    copy.noiseVariance = Settings.positive("the noise variance", variance);
    return new Fbsbl(copy);
  }

  /** The Gamma prior of the noise precision: the paper's ε and η. */
  public Fbsbl withNoisePrior(double shape, double rate) {
    Settings.require(shape >= 0 && Double.isFinite(shape), "the shape must be 0 or more", shape);
    Settings.require(rate >= 0 && Double.isFinite(rate), "the rate must be 0 or more", rate);
    return with(
        Setting.NOISE_PRIOR,
        copy -> {
          copy.noiseShape = shape;
          copy.noiseRate = rate;
        });
  }

  public Fbsbl withTolerance(double tolerance) {
    Settings.require(
        tolerance >= 0 && tolerance < 1, "the tolerance must be from 0 to below 1", tolerance);
    return with(Setting.ITERATION, copy -> copy.tolerance = tolerance);
  }

  public Fbsbl withMaxIterations(int limit) {
    Settings.require(limit > 0, "the iteration limit must be positive", limit);
    return with(Setting.ITERATION, copy -> copy.maxIterations = limit);
  }

  public Estimate solve(Dictionary dictionary, Matrix y) {
    return solve(dictionary, Observation.of(y));
  }

  public Estimate solve(Dictionary dictionary, Observation frame) {
    return solve(new Problem(dictionary, frame, settings));
  }

  /**
   * Computes the matched filters of some frames in one product, which is faster than one by one.
   * Each supplier then solves its frame, so a caller can time it or catch its failure alone.
   */
  public List<Supplier<Estimate>> batch(Dictionary dictionary, List<Observation> frames) {
    List<Problem> problems =
        frames.stream().map(frame -> new Problem(dictionary, frame, settings)).toList();
    if (!problems.isEmpty() && !(dictionary.isRefined() && algorithm() == Algorithm.ADAPTIVE)) {
      Problem.matchAll(problems);
    }
    return problems.stream().<Supplier<Estimate>>map(problem -> () -> solve(problem)).toList();
  }

  private Estimate solve(Problem problem) {
    warnOfIdleSettings(problem.dictionary());
    Estimate estimate = solveAsGiven(problem);
    if (!problem.dictionary().learns()) {
      return estimate;
    }
    Observation frame = problem.observation();
    return new CorrelationLearning(
            problem.dictionary(),
            frame,
            settings,
            trial -> solveAsGiven(new Problem(trial, frame, settings)))
        .improve(estimate);
  }

  private void warnOfIdleSettings(Dictionary dictionary) {
    if (warned) {
      return;
    }
    List<String> idle = new ArrayList<>();
    if (settings.goal == Goal.RECONSTRUCT && settings.falseAlarm != DEFAULT_FALSE_ALARM) {
      idle.add("withFalseAlarm has no effect under Goal.RECONSTRUCT");
    }
    if (!dictionary.blockCorrelation().equals(Correlation.NONE)
        && dictionary.blocks() == dictionary.columns()) {
      idle.add("withBlockCorrelation has no effect on blocks of one");
    }
    if (!idle.isEmpty()) {
      warned = true;
      System.getLogger(Fbsbl.class.getName())
          .log(System.Logger.Level.WARNING, String.join("; ", idle));
    }
  }

  private Estimate solveAsGiven(Problem problem) {
    Solution solution =
        problem.energy() == 0
            ? new Solution(ActiveSet.empty(problem), Double.POSITIVE_INFINITY, 0, true)
            : settings.algorithm.methodFor(problem, settings).solve();
    return new Readout(solution).estimate(settings);
  }

  private Fbsbl with(Setting setting, Consumer<Settings> change) {
    if (!settings.algorithm.uses(setting)) {
      throw new IllegalArgumentException(
          settings.algorithm + " does not use the setting " + setting);
    }
    Settings copy = settings.clone();
    change.accept(copy);
    return new Fbsbl(copy);
  }
}

package org.fbsbl.solver;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.adaptive.CoarrayFit;
import org.fbsbl.solver.adaptive.CorrelationLearning;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.noise.RowNoise;
import org.fbsbl.solver.selection.JointSchedule;
import org.fbsbl.solver.selection.Sweep;
import org.jspecify.annotations.Nullable;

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

  private final Choices choices;
  private transient volatile boolean warned;
  private transient volatile @Nullable RowNoise givenRows;

  private Fbsbl(Choices choices) {
    this.choices = choices;
  }

  /** The adaptive schedule, with the goal of detection. */
  public static Fbsbl defaults() {
    return using(Algorithm.ADAPTIVE);
  }

  public static Fbsbl using(Algorithm algorithm) {
    return new Fbsbl(new Choices(algorithm));
  }

  public Algorithm algorithm() {
    return choices.algorithm;
  }

  public Fbsbl withGoal(Goal goal) {
    return with(Setting.GOAL, copy -> copy.goal = goal);
  }

  /** The chance that detection gives a frame a component that is not there. */
  public Fbsbl withFalseAlarm(double chance) {
    require(
        chance > 0 && chance < 1, "the chance of a false alarm must lie between 0 and 1", chance);
    return with(Setting.GOAL, copy -> copy.falseAlarm = chance);
  }

  /** At most so many blocks are kept. */
  public Fbsbl withMaxActive(int blocks) {
    require(blocks > 0, "the limit on active blocks must be positive", blocks);
    require(
        blocks >= choices.minActive,
        "the limit on active blocks must be at least their least number, " + choices.minActive,
        blocks);
    return with(Setting.MAX_ACTIVE, copy -> copy.maxActive = blocks);
  }

  /**
   * At least so many blocks are kept, significant or not. With {@link #withMaxActive} at the same
   * value, the count is given.
   */
  public Fbsbl withMinActive(int blocks) {
    require(blocks >= 0, "the least number of active blocks must be 0 or more", blocks);
    require(
        blocks <= choices.maxActive,
        "the least number of active blocks must be at most their limit, " + choices.maxActive,
        blocks);
    return with(Setting.GOAL, copy -> copy.minActive = blocks);
  }

  /** DOA-SBL's threshold on a block's variance over the noise, for columns of unit norm. */
  public Fbsbl withComponentSnrDb(double decibels) {
    require(Double.isFinite(decibels), "the component SNR must be finite", decibels);
    return with(Setting.COMPONENT_SNR, copy -> copy.componentSnrDb = decibels);
  }

  /**
   * Prunes a block whose variance, for columns of unit norm, is below this share of the frame's
   * power.
   */
  public Fbsbl withPruneBelow(double share) {
    require(share >= 0 && share < 1, "the pruning threshold must be from 0 to below 1", share);
    return with(Setting.PRUNING, copy -> copy.pruneBelow = share);
  }

  public Fbsbl withPrior(Hyperprior prior) {
    return with(Setting.PRIOR, copy -> copy.prior = prior);
  }

  /** Keeps only the fixed points at which the update function's slope is below χ. */
  public Fbsbl withChi(double chi) {
    require(chi > 0 && chi <= 1, "χ must be above 0 and at most 1", chi);
    return with(Setting.CHI, copy -> copy.chi = chi);
  }

  /** The known variance of one sample's noise. Without it the noise is estimated. */
  public Fbsbl withNoiseVariance(double variance) {
    Choices copy = choices.clone();
    copy.noise = copy.noise.withVariance(Observation.checkedVariance(variance));
    return new Fbsbl(copy);
  }

  /** Any but {@link NoiseModel#WHITE} needs the adaptive schedule. */
  public Fbsbl withNoise(NoiseModel model) {
    if (model == NoiseModel.GIVEN) {
      throw new IllegalArgumentException("withNoiseCovariance gives the noise");
    }
    if (model != NoiseModel.WHITE && algorithm() != Algorithm.ADAPTIVE) {
      throw new IllegalArgumentException("only the adaptive schedule learns the noise's shape");
    }
    Choices copy = choices.clone();
    copy.noiseModel = model;
    copy.covariance = null;
    return new Fbsbl(copy);
  }

  /** The noise's covariance between the rows, N × N and up to scale. */
  public Fbsbl withNoiseCovariance(Matrix covariance) {
    Choices copy = choices.clone();
    copy.noiseModel = NoiseModel.GIVEN;
    copy.covariance = new Correlation.Given(covariance).matrix();
    return new Fbsbl(copy);
  }

  public NoiseModel noiseModel() {
    return choices.noiseModel;
  }

  /** The Gamma prior of the noise precision: the paper's ε and η. */
  public Fbsbl withNoisePrior(double shape, double rate) {
    require(shape >= 0 && Double.isFinite(shape), "the shape must be 0 or more", shape);
    require(rate >= 0 && Double.isFinite(rate), "the rate must be 0 or more", rate);
    return with(Setting.NOISE_PRIOR, copy -> copy.noise = copy.noise.withPrior(shape, rate));
  }

  public Fbsbl withTolerance(double tolerance) {
    require(tolerance >= 0 && tolerance < 1, "the tolerance must be from 0 to below 1", tolerance);
    return with(
        Setting.ITERATION,
        copy -> copy.budget = new Budget(tolerance, copy.budget.maxIterations()));
  }

  public Fbsbl withMaxIterations(int limit) {
    require(limit > 0, "the iteration limit must be positive", limit);
    return with(
        Setting.ITERATION, copy -> copy.budget = new Budget(copy.budget.tolerance(), limit));
  }

  public Estimate solve(Dictionary dictionary, Matrix y) {
    return solve(dictionary, Observation.of(y));
  }

  public Estimate solve(Dictionary dictionary, Observation frame) {
    requireRoom(dictionary);
    return dictionary
        .bands()
        .map(
            bands -> new Estimate(dictionary, choices.wideband(bands, frame, rowNoise(dictionary))))
        .orElseGet(() -> solve(dictionary, frame, problem(dictionary, frame)));
  }

  /**
   * Computes the matched filters of some frames in one product, which is faster than one by one.
   * Each supplier then solves its frame, so a caller can time it or catch its failure alone.
   */
  public List<Supplier<Estimate>> batch(Dictionary dictionary, List<Observation> frames) {
    requireRoom(dictionary);
    if (dictionary.bands().isPresent()
        || (dictionary.design().isRefined() && algorithm() == Algorithm.ADAPTIVE)) {
      return frames.stream()
          .<Supplier<Estimate>>map(frame -> () -> solve(dictionary, frame))
          .toList();
    }
    List<Problem> problems = frames.stream().map(frame -> problem(dictionary, frame)).toList();
    if (!problems.isEmpty()) {
      Problem.matchAll(problems);
    }
    return IntStream.range(0, frames.size())
        .<Supplier<Estimate>>mapToObj(i -> () -> solve(dictionary, frames.get(i), problems.get(i)))
        .toList();
  }

  private Problem problem(Dictionary dictionary, Observation frame) {
    if (!frame.missing().isEmpty() && algorithm() != Algorithm.ADAPTIVE) {
      throw new IllegalArgumentException(
          "only the adaptive schedule solves a frame with missing samples");
    }
    if (!frame.missing().isEmpty()
        && dictionary.joint().isEmpty()
        && dictionary.design().isRefined()
        && choices.minActive >= dictionary.rows()) {
      throw new IllegalArgumentException(
          "a min_active of as many as the sensors needs a frame without missing samples");
    }
    return choices.problem(dictionary, frame, rowNoise(dictionary));
  }

  /** Off the grid, more sources than the rows can tell apart would fit any frame from anywhere. */
  private void requireRoom(Dictionary dictionary) {
    Design design = dictionary.joint().orElse(dictionary).design();
    int most =
        !design.isRefined()
            ? design.blocks()
            : Math.max(
                design.operator().rows() / design.blockSize(0) - 1,
                dictionary.joint().isEmpty()
                        && dictionary.bands().isEmpty()
                        && dictionary.snapshotCorrelation().equals(Correlation.NONE)
                        && (choices.noiseModel == NoiseModel.AUTO
                            || choices.noiseModel == NoiseModel.WHITE)
                        && choices.goal == Goal.DETECT
                    ? CoarrayFit.mostSources(design)
                    : 0);
    if (choices.minActive > Math.max(0, most)) {
      throw new IllegalArgumentException(
          "min_active is "
              + choices.minActive
              + ", but this model can tell at most "
              + most
              + " apart");
    }
  }

  private RowNoise rowNoise(Dictionary dictionary) {
    Matrix covariance = choices.covariance;
    int size = dictionary.design().operator().rows();
    if (covariance == null) {
      return RowNoise.white(size);
    }
    if (covariance.rows() != size) {
      throw new IllegalArgumentException(
          "the noise covariance is " + covariance + ", but the dictionary has " + size + " rows");
    }
    RowNoise rows = givenRows;
    if (rows == null) {
      rows = RowNoise.given(covariance);
      givenRows = rows;
    }
    return rows;
  }

  private Estimate solve(Dictionary dictionary, Observation frame, Problem problem) {
    warnOfIdleSettings(dictionary);
    if (dictionary.joint().isPresent() && problem.energy() > 0) {
      Dictionary joint = dictionary.joint().get();
      JointSchedule.Result result =
          choices.joint(problem, joint.design(), frame, rowNoise(dictionary));
      return new Estimate(
          joint,
          result.paths(),
          result.dense().map(dense -> new Estimate(dictionary, dense)).orElse(null));
    }
    SearchOptions options = choices.options();
    Readout fit = ofOneBand(dictionary, frame, problem, options);
    Design design = dictionary.design();
    boolean mayMove =
        algorithm() == Algorithm.ADAPTIVE
            && choices.goal == Goal.DETECT
            && design.isRefined()
            && design.blockSize(0) == 1
            && frame.kind() instanceof Observation.Samples
            && frame.missing().isEmpty();
    if (mayMove) {
      Continuum continuum = design.continuum().orElseThrow();
      fit =
          new Sweep(List.of(continuum.manifold()), continuum)
              .resolved(
                  fit,
                  frame.data(),
                  y -> {
                    Observation still = frame.withData(y);
                    return ofOneBand(dictionary, still, problem(dictionary, still), options);
                  });
    }
    return new Estimate(dictionary, fit);
  }

  private Readout ofOneBand(
      Dictionary dictionary, Observation frame, Problem problem, SearchOptions options) {
    Readout readout =
        new CorrelationLearning(
                problem, trial -> choices.solve(trial, frame, rowNoise(dictionary), options))
            .solve();
    return problem.root().map(readout::bySnapshot).orElse(readout);
  }

  private void warnOfIdleSettings(Dictionary dictionary) {
    if (warned) {
      return;
    }
    List<String> idle = new ArrayList<>();
    if (choices.goal == Goal.RECONSTRUCT && choices.falseAlarm != DEFAULT_FALSE_ALARM) {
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

  private Fbsbl with(Setting setting, Consumer<Choices> change) {
    if (!choices.algorithm.uses(setting)) {
      throw new IllegalArgumentException(
          choices.algorithm + " does not use the setting " + setting);
    }
    Choices copy = choices.clone();
    change.accept(copy);
    return new Fbsbl(copy);
  }

  private static void require(boolean holds, String rule, Number value) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", but is " + value);
    }
  }
}

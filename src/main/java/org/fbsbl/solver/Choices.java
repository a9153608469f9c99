package org.fbsbl.solver;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.adaptive.CorrelationLearning;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.adaptive.StepBudget;
import org.fbsbl.solver.core.Budget;
import org.fbsbl.solver.core.Condensed;
import org.fbsbl.solver.core.Method;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.Root;
import org.fbsbl.solver.core.SampleCovariance;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.RowNoise;
import org.fbsbl.solver.reference.BsblBo;
import org.fbsbl.solver.reference.BsblEm;
import org.fbsbl.solver.reference.DoaSbl;
import org.fbsbl.solver.reference.LeastSquares;
import org.fbsbl.solver.reference.PaperSchedule;
import org.fbsbl.solver.reference.VariationalBsbl;
import org.fbsbl.solver.selection.AdaptiveSchedule;
import org.fbsbl.solver.selection.JointSchedule;
import org.fbsbl.solver.selection.SnapshotCount;
import org.fbsbl.solver.wideband.BandDesigns;
import org.fbsbl.solver.wideband.WidebandSchedule;
import org.jspecify.annotations.Nullable;

/** The values behind a solver, which changes only fresh copies. */
final class Choices implements Serializable, Cloneable {
  private static final long serialVersionUID = 1;

  final Algorithm algorithm;
  Goal goal = Goal.DETECT;
  double falseAlarm = Fbsbl.DEFAULT_FALSE_ALARM;
  int minActive;
  int maxActive = Integer.MAX_VALUE;
  Hyperprior prior;
  double chi = 1;
  double pruneBelow;
  @Nullable Double componentSnrDb;
  Noise noise = Noise.UNKNOWN;
  NoiseModel noiseModel;
  @Nullable Matrix covariance;
  Budget budget;

  Choices(Algorithm algorithm) {
    this.algorithm = algorithm;
    noiseModel = algorithm == Algorithm.ADAPTIVE ? NoiseModel.AUTO : NoiseModel.WHITE;
    prior = algorithm.defaultPrior();
    pruneBelow = algorithm.defaultPruneBelow();
    budget = new Budget(Fbsbl.DEFAULT_TOLERANCE, algorithm.defaultMaxIterations());
  }

  /** A long frame or a covariance is solved in the columns of its root. */
  Problem problem(Dictionary dictionary, Observation frame, RowNoise rows) {
    Noise given = frame.noise(noise).withShape(rows.shape(), 0);
    Function<Root, Problem> inRoot =
        root -> new Problem(dictionary.design(), root.columns(), given, root);
    boolean independent =
        dictionary.joint().isEmpty() && dictionary.snapshotCorrelation().equals(Correlation.NONE);
    if (frame.kind() instanceof Observation.Averaged averaged) {
      if (!independent) {
        throw new IllegalArgumentException(
            "a covariance tells nothing of how its snapshots are correlated");
      }
      IntFunction<Problem> of = count -> inRoot.apply(new SampleCovariance(frame.data(), count));
      int fewest = SampleCovariance.fewestSnapshots(frame.data());
      return of.apply(
          algorithm != Algorithm.ADAPTIVE || frame.data().norm() == 0
              ? averaged.snapshots().orElse(fewest)
              : SnapshotCount.of(
                  averaged.snapshots(),
                  fewest,
                  count ->
                      new AdaptiveSchedule(
                              of.apply(count), options(), noiseModel, rows, frame.missing())
                          .best()));
    }
    Optional<Condensed> condensed =
        algorithm == Algorithm.ADAPTIVE
                && goal == Goal.DETECT
                && frame.missing().isEmpty()
                && independent
            ? Condensed.of(frame.data(), noiseModel != NoiseModel.WHITE)
            : Optional.empty();
    return condensed
        .map(inRoot)
        .orElseGet(() -> new Problem(dictionary.design(), frame.data(), given));
  }

  CorrelationLearning.Solved solve(
      Problem problem, Observation frame, RowNoise rows, SearchOptions options) {
    if (algorithm == Algorithm.ADAPTIVE && problem.energy() > 0) {
      return new AdaptiveSchedule(problem, options, noiseModel, rows, frame.missing()).solve();
    }
    return new CorrelationLearning.Solved(
        Readout.of(
            problem.energy() == 0
                ? Solution.ofSilence(problem)
                : reference(problem, frame).solve()),
        problem);
  }

  JointSchedule.Result joint(Problem problem, Design stacked, Observation frame, RowNoise rows) {
    return new JointSchedule(
            new AdaptiveSchedule(problem, options(), noiseModel, rows, frame.missing()), stacked)
        .solve();
  }

  Readout wideband(BandDesigns bands, Observation frame, RowNoise rows) {
    WidebandSchedule schedule =
        new WidebandSchedule(bands, frame.noise(noise), noiseModel, rows, options());
    return frame.kind() instanceof Observation.Averaged averaged
        ? schedule.solveCovariances(frame.data(), averaged.snapshots())
        : schedule.solve(frame.data(), frame.missing());
  }

  /** For one frame. Reconstruction starts as a usual detection does. */
  SearchOptions options() {
    return new SearchOptions(
        goal,
        goal == Goal.DETECT ? falseAlarm : Fbsbl.DEFAULT_FALSE_ALARM,
        minActive,
        maxActive,
        budget.tolerance(),
        noiseModel != NoiseModel.WHITE,
        new StepBudget(budget.maxIterations()));
  }

  private Method reference(Problem problem, Observation frame) {
    return switch (algorithm) {
      case PAPER -> new PaperSchedule(problem, prior, chi, budget);
      case VA_BSBL -> new VariationalBsbl(problem, prior, pruneBelow, budget);
      case BSBL_EM -> new BsblEm(problem, pruneBelow, budget);
      case BSBL_BO -> new BsblBo(problem, pruneBelow, budget);
      case DOA_SBL -> new DoaSbl(problem, maxActive, componentSnrDb, budget);
      default -> new LeastSquares(problem, frame.trueSupport(problem.basis().blocks()));
    };
  }

  @Override
  protected Choices clone() {
    try {
      return (Choices) super.clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}

package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.adaptive.Clusters;
import org.fbsbl.solver.adaptive.CorrelationLearning;
import org.fbsbl.solver.adaptive.DenseRival;
import org.fbsbl.solver.adaptive.Search;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.adaptive.StepBudget;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.SampleCovariance;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.dense.RunFit;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.Damage;
import org.fbsbl.solver.fault.Diagnostician;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.FaultCatalog;
import org.fbsbl.solver.fault.Nuisance;
import org.fbsbl.solver.fault.Residual;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.solver.noise.RowNoise;

/**
 * The default solver for one band: the best hypothesis, and then what the goal asks for.
 *
 * @param rows what is given of the noise
 * @param missing the cells without a sample, numbered row + N × column
 */
public record AdaptiveSchedule(
    Problem problem, SearchOptions options, NoiseModel noiseModel, RowNoise rows, BitSet missing) {
  /**
   * From this redundancy of its noise on, a frame is scored as the fewer snapshots that it is
   * worth.
   */
  private static final double FILTERED = 1.3;

  public CorrelationLearning.Solved solve() {
    Hypothesis best = best();
    return Crowding.rival(problem, options, best)
        .map(solution -> new CorrelationLearning.Solved(Readout.of(solution), problem))
        .orElseGet(() -> finish(best));
  }

  /** With fewer sources than sensors. */
  public Hypothesis best() {
    Design design = problem.design();
    if (design.isRefined() && options.minActive() >= problem.rows()) {
      return new AdaptiveSchedule(
              problem,
              options.withCounts(problem.rows() - 1, options.maxActive()),
              noiseModel,
              rows,
              missing)
          .best();
    }
    boolean array =
        options.goal() == Goal.DETECT
            && design.isRefined()
            && design.blockSize(0) == 1
            && problem.snapshots() > 1;
    boolean correlated = problem.lanes().size() > 1;
    if (array && correlated && noiseModel != NoiseModel.WHITE) {
      // A mismatch is scored for independent snapshots, and matters more than their correlation.
      Hypothesis independent =
          select(
              problem.under(design.correlated(design.blockCorrelation(), Correlation.NONE)),
              true,
              false);
      if (independent.hasSteeringError() || independent.isColoured()) {
        return independent;
      }
    }
    return select(
        problem, array && !correlated, options.goal() == Goal.RECONSTRUCT && isUncapped());
  }

  /**
   * On a manifold every row has the signal, so the fit without the quiet ones is a second start.
   */
  Hypothesis select(Problem frame, boolean array, boolean mayBeDense) {
    boolean trusting = noiseModel == NoiseModel.WHITE;
    Damage damage =
        frame.root().filter(root -> !trusting || root instanceof SampleCovariance).isPresent()
            ? Damage.ofRows(frame.frame())
            : trusting
                ? Damage.unseen(frame.frame(), missing)
                : Damage.seen(frame.frame(), missing);
    Nuisance plain = FaultCatalog.shaped(Nuisance.none(frame, damage, rows), noiseModel);
    Nuisance screened =
        trusting || frame.rows() <= NuisanceMove.FEW_ROWS || frame.design().continuum().isEmpty()
            ? plain
            : plain.without(damage.quietRows(frame.snapshots()));
    List<Fault> faults = FaultCatalog.ofOneBand(frame, options.goal(), noiseModel);
    List<Nuisance> starts =
        screened.rows().dropped().equals(plain.rows().dropped())
            ? List.of(plain)
            : List.of(plain, screened);
    DoubleFunction<Hypothesis> select =
        redundancy ->
            Selection.from(
                starts.stream()
                    .map(
                        nuisance ->
                            new Hypothesis(
                                new Assumptions(
                                    options,
                                    noiseModel,
                                    faults,
                                    array,
                                    redundancy,
                                    mayBeDense ? new DenseRival(options.steps().limit()) : null),
                                List.of(BandFit.empty(nuisance))))
                    .toList());
    Hypothesis best = select.apply(1);
    double redundancy =
        best.assumptions().doubtsModel() && frame.snapshots() > frame.rows()
            ? BandFit.redundancy(frame.stream(best.residuals().get(0).noise()))
            : 1;
    Hypothesis fewer =
        redundancy > FILTERED && options.steps().sufficed() ? select.apply(redundancy) : best;
    return options.steps().sufficed() ? fewer : best;
  }

  private CorrelationLearning.Solved finish(Hypothesis best) {
    BandFit band = best.bands().get(0);
    Hypothesis fit = best;
    if (options.goal() == Goal.DETECT && noiseModel != NoiseModel.WHITE) {
      fit =
          Clusters.merged(band.set(), options)
              .filter(set -> set.support().listed() >= options.minActive())
              .map(set -> SourceMoves.placed(best.with(List.of(band.with(set)))))
              .orElse(best);
      fit = SourceMoves.placedInSensorSpace(fit);
    } else if (options.goal() == Goal.RECONSTRUCT && band.dense().isEmpty()) {
      fit = best.with(List.of(band.with(Search.withFadingBlocks(band.set(), options))));
    }
    if (problem.design().hasRuns() && isUncapped() && DenseFit.isAffordable(band.problem())) {
      DenseFit runs =
          new RunFit(band.problem(), options.steps().limit())
              .result(options.goal() == Goal.DETECT, options.falseAlarm());
      Hypothesis rival = best.with(List.of(new BandFit(band.nuisance(), band.set(), runs)));
      fit = rival.score() > best.score() ? rival : fit;
    }
    return new CorrelationLearning.Solved(readout(fit), band.problem());
  }

  Readout readout(Hypothesis fit) {
    BandFit band = fit.bands().get(0);
    Solution solution = solution(fit);
    Readout readout = Readout.of(solution);
    Residual residual = fit.residuals().get(0);
    List<Finding> findings = new ArrayList<>();
    if (options.goal() == Goal.RECONSTRUCT
        && noiseModel != NoiseModel.WHITE
        && problem.root().isEmpty()) {
      findings.addAll(Diagnostician.columnsOfNoise(residual));
    }
    double unexplained = readout.residual();
    if (!band.nuisance().changesNothing()
        || readout.blocks().size() < band.posterior().support().count()) {
      Diagnostician diagnostician = new Diagnostician(residual, band.posterior());
      findings.addAll(diagnostician.list());
      unexplained = diagnostician.residual();
    }
    return readout.restored(
        band.nuisance().columnScales(),
        unexplained,
        new Diagnosis(
            band.nuisance().rows().name(noiseModel), findings, ErrorBars.modelError(fit)));
  }

  private static Solution solution(Hypothesis fit) {
    BandFit band = fit.bands().get(0);
    StepBudget steps = fit.assumptions().options().steps();
    if (band.dense().isPresent()) {
      DenseFit dense = band.dense().get();
      return new Solution(
          dense.posterior(),
          dense.noisePrecision(),
          steps.taken() + dense.rounds(),
          steps.sufficed() && dense.finished());
    }
    return new Solution(band.set(), 1 / fit.variance(band), steps.taken(), steps.sufficed())
        .at(
            ErrorBars.of(fit),
            band.problem().design().continuum().isEmpty()
                ? List.of()
                : IntStream.range(0, fit.count()).mapToObj(fit::logEvidence).toList());
  }

  private boolean isUncapped() {
    return options.maxActive() >= problem.basis().blocks();
  }
}

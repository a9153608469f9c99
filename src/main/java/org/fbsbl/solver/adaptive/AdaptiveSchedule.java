package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Readout;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.dense.RunFit;
import org.fbsbl.solver.fault.Cleaning;
import org.fbsbl.solver.fault.Damage;
import org.fbsbl.solver.fault.Diagnostician;
import org.fbsbl.solver.fault.Inspection;
import org.fbsbl.solver.fault.Residual;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.noise.Diagnosis;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/**
 * The default solver: a search for blocks and faults, and then what the goal asks for.
 *
 * @param rows what is given of the noise
 * @param missing the cells without a sample, numbered row + N × column
 */
public record AdaptiveSchedule(
    Problem problem, Aim aim, NoiseModel noiseModel, RowNoise rows, BitSet missing) {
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

  /** The search, with the faults that outbid its blocks. */
  Auction auction(@Nullable DenseRival rival) {
    boolean trusting = noiseModel == NoiseModel.WHITE;
    Damage damage =
        trusting ? Damage.unseen(problem.frame(), missing) : Damage.seen(problem.frame(), missing);
    Auction auction =
        new Auction(
            problem,
            aim.first(),
            noiseModel,
            Cleaning.of(
                damage,
                rows,
                trusting || problem.design().continuum().isEmpty()
                    ? new BitSet()
                    : damage.quietRows(aim.goal())),
            rival);
    auction.run();
    return auction;
  }

  private boolean isUncapped() {
    return aim.maxActive() >= problem.basis().blocks();
  }

  public Readout readout() {
    DenseRival rival = new DenseRival(aim.budget().maxIterations());
    Auction auction = auction(aim.goal() == Goal.RECONSTRUCT && isUncapped() ? rival : null);
    Cleaning cleaning = auction.cleaning();
    Search search = auction.search();
    Solution solution;
    OptionalDouble modelError = OptionalDouble.empty();
    if (auction.distorted().isPresent()) {
      Wavefronts.Sources sources = auction.distorted().get();
      Residual residual = new Inspection(cleaning, sources.set()).residual();
      solution = distorted(sources, residual, search.steps());
      modelError =
          residual.hasModelError()
              ? OptionalDouble.of(modelError(sources.set(), residual))
              : modelError;
    } else if (aim.goal() == Goal.DETECT) {
      Solution found = search.finish();
      Solution straight =
          noiseModel == NoiseModel.WHITE ? found : Repairs.straightened(search, found);
      solution = search.locate(straight == found ? Repairs.unbiased(search, found) : straight);
    } else {
      solution = reconstruct(search, rival);
    }
    Problem cleaned = search.current().support().problem();
    if (problem.design().hasRuns() && isUncapped() && DenseFit.isAffordable(cleaned)) {
      DenseFit runs =
          new RunFit(cleaned, aim.budget().maxIterations())
              .result(aim.goal() == Goal.DETECT, aim.first().falseAlarm());
      solution = runs.score() > search.value() ? runs.solution(search.steps()) : solution;
    }
    return explained(solution, cleaning, modelError);
  }

  /**
   * The noise is what lies beside the waveforms. Only errors of phase move a source, and few
   * sensors tell their size.
   */
  private static Solution distorted(
      Wavefronts.Sources sources, Residual residual, int earlierSteps) {
    ActiveSet set = sources.set();
    double freedom = Math.max(1, set.support().problem().rows() - 2 * set.count());
    double widening = Math.sqrt(2 * residual.phaseShare()) * studentsWidening(freedom);
    List<Location> locations =
        sources.locations().stream()
            .map(
                place ->
                    new Location(place.position(), MathArrays.scale(widening, place.deviations())))
            .toList();
    return new Solution(set, 1 / residual.noiseLevel(), earlierSteps + sources.steps(), true)
        .at(locations);
  }

  /** With the part of the errors in phase that the sources' positions have taken up. */
  private static double modelError(ActiveSet set, Residual residual) {
    double freedom = Math.max(1, set.support().problem().rows() - 2 * set.count());
    return residual.modelError() * (1 + residual.phaseShare() * set.count() / freedom);
  }

  /** The 97.5% point of Student's t over the normal's, by its series in 1/ν. */
  public static double studentsWidening(double freedom) {
    return 1 + 1.21 / freedom + 1.44 / Math.pow(freedom, 2) + 1.3 / Math.pow(freedom, 3);
  }

  Readout explained(Solution solution, Cleaning cleaning, OptionalDouble modelError) {
    Readout readout = Readout.of(solution);
    RowNoise noise = cleaning.rows();
    NoiseModel name =
        noiseModel != NoiseModel.AUTO
            ? noiseModel
            : noise.correlation() != null
                ? NoiseModel.DIFFUSE
                : noise.variances() != null ? NoiseModel.UNEQUAL : NoiseModel.WHITE;
    List<Finding> findings = new ArrayList<>();
    double deviation = Math.sqrt(1 / solution.noisePrecision());
    if (aim.goal() == Goal.RECONSTRUCT && noiseModel != NoiseModel.WHITE) {
      findings.addAll(
          Diagnostician.columnsOfNoise(
              solution.posterior().support().problem(), cleaning, deviation));
    }
    double residual = readout.residual();
    if (!cleaning.changesNothing()
        || readout.blocks().size() < solution.posterior().support().count()) {
      Diagnostician diagnostician = new Diagnostician(cleaning, solution.posterior(), deviation);
      findings.addAll(diagnostician.list());
      residual = diagnostician.residual();
    }
    return readout.restored(
        cleaning.columnScales(), residual, new Diagnosis(name, findings, modelError));
  }

  /** Sparse unless the blocks fade into the threshold, and a dense fit has the better evidence. */
  private Solution reconstruct(Search first, DenseRival rival) {
    Search search = first;
    Problem cleaned = search.current().support().problem();
    if (search.pace() == Search.Pace.BEATEN) {
      return rival.fitFor(cleaned, search.current().noisePrecision()).solution(search.steps());
    }
    Solution sparse = search.finish();
    double[] margins = search.margins();
    // Among many blocks, a single weak one is no trend.
    double margin = margins.length == 0 ? 0 : margins[margins.length >= MANY ? 1 : 0];
    boolean doubtful = margin < (search.endedOnNearMiss() ? BEYOND_DOUBT : DOUBTFUL);
    if ((doubtful || rival.hasEntered()) && isUncapped() && DenseFit.isAffordable(cleaned)) {
      DenseFit dense = rival.fitFor(cleaned, sparse.noisePrecision());
      boolean decaying = margin > 0 && margins[margins.length - 1] > DECAYING * margin;
      if (dense.score() > search.value() + (decaying ? 0 : SPARSE_HEAD_START)) {
        return dense.solution(sparse.iterations());
      }
    }
    // As in Benjamini and Hochberg's rule, the more blocks are found, the lower the threshold.
    for (int i = 0; i < LOWERINGS && margin > 0 && margin < FADING; i++) {
      double falseBlocks = Math.min(FALSE_DISCOVERY * sparse.posterior().support().count(), 5);
      search = search.resumeAt(-Math.expm1(-falseBlocks));
      sparse = search.run();
    }
    return search.locate(sparse);
  }
}

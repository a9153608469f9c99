package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.BadColumns;
import org.fbsbl.solver.fault.BadRows;
import org.fbsbl.solver.fault.Baseline;
import org.fbsbl.solver.fault.CorrelatedNoise;
import org.fbsbl.solver.fault.Explanation;
import org.fbsbl.solver.fault.Faults;
import org.fbsbl.solver.fault.Filling;
import org.fbsbl.solver.fault.Glitches;
import org.fbsbl.solver.fault.Inspection;
import org.fbsbl.solver.fault.Offsets;
import org.fbsbl.solver.fault.Residual;
import org.fbsbl.solver.fault.UnequalNoise;
import org.fbsbl.solver.noise.Noise;
import org.jspecify.annotations.Nullable;

/**
 * A search in which faults bid against blocks. Before a block that could as well be a fault is
 * added, and once more at the end, each kind of fault offers what it would gain. If one offers
 * more, the frame is cleaned of it, and the search goes on there.
 */
final class Auction {
  /** Faults are estimated in turn with the blocks, and settle within a few rounds. */
  private static final int MAX_ROUNDS = 24;

  /** In log evidence: a change of the faults that is not worth a new round. */
  private static final double SLIGHT = 0.5;

  /** No fault lets a block explain this share of a residual, even with few rows. */
  private static final double PLAIN_SHARE = 0.75;

  private final Problem original;
  private final Aim aim;
  private final List<Explanation> explanations = new ArrayList<>();
  private final boolean doubtsWavefronts;
  private Faults faults;
  private Search search;
  private int rounds;
  private int filledFor = -1;
  private boolean wavefrontsCleared;

  // What the last inspection came to.
  private @Nullable Faults winner;
  private Wavefronts.@Nullable Sources distorted;

  Auction(Problem original, Aim aim, NoiseModel model, Faults first) {
    this.original = original;
    this.aim = aim;
    faults = first;
    search = new Search(first.changeNothing() ? original : first.appliedTo(original), aim);
    boolean detects = aim.goal() == Goal.DETECT;
    doubtsWavefronts =
        model != NoiseModel.WHITE
            && detects
            && original.design().isRefined()
            && original.basis().size(0) == 1;
    if (model != NoiseModel.WHITE) {
      explanations.addAll(
          List.of(
              new BadRows(model == NoiseModel.GIVEN),
              new BadColumns(),
              new Glitches(),
              new Baseline()));
      if (detects) {
        explanations.add(new Offsets(this::sourcesOf));
      }
    }
    if (model == NoiseModel.AUTO || model == NoiseModel.UNEQUAL) {
      explanations.add(new UnequalNoise(model == NoiseModel.UNEQUAL));
    }
    // What neighbouring subcarriers share is the diffuse part of their channel, and wanted.
    if (model == NoiseModel.DIFFUSE
        || (model == NoiseModel.AUTO && (detects || original.design().continuum().isEmpty()))) {
      explanations.add(new CorrelatedNoise(model == NoiseModel.DIFFUSE));
    }
  }

  /** Until neither a block nor a fault gains. */
  void run() {
    while (true) {
      winner = null;
      distorted = null;
      if (search.advance(this::objectsTo)) {
        inspect(search.current(), 0);
      }
      if (winner == null) {
        return;
      }
      faults = winner;
      rounds++;
      wavefrontsCleared = false;
      search =
          search.resumeOn(
              faults.appliedTo(original), distorted == null ? search.current() : distorted.set());
    }
  }

  Faults faults() {
    return faults;
  }

  Search search() {
    return search;
  }

  /** The sources, if the array's response is not the model's. */
  Optional<Wavefronts.Sources> distorted() {
    return Optional.ofNullable(distorted);
  }

  private boolean objectsTo(Addition addition) {
    ActiveSet set = addition.set();
    boolean stale = faults.fillsIn() && set.count() != filledFor;
    return (stale || !isPlainlyABlock(addition)) && inspect(set, addition.profit());
  }

  /**
   * The best of all blocks explains about (rank + ln N) / N of anything that is not made of blocks.
   */
  private boolean isPlainlyABlock(Addition addition) {
    ActiveSet set = addition.set();
    int rows = set.support().problem().rows();
    double chance =
        (3 * addition.candidate().atom().rank() + 1 + Math.log(rows))
            / Math.max(1, rows - set.support().width());
    return addition.candidate().evidence().explained(addition.offer().ridge())
        > Math.min(PLAIN_SHARE, chance) * set.misfit();
  }

  /** Whether something outbids the next block. */
  private boolean inspect(ActiveSet set, double bid) {
    if (explanations.isEmpty() && !faults.fillsIn()) {
      return false;
    }
    Inspection inspection = new Inspection(faults, set);
    if (!inspection.isTelling()) {
      return false;
    }
    winner = bestFault(inspection, set.count(), bid);
    Residual residual = inspection.residual();
    boolean echoing = residual.rank() < Math.min(set.count(), original.snapshots()) && bid == 0;
    if (winner == null
        && doubtsWavefronts
        && !wavefrontsCleared
        && (residual.modelErrorProfit() > bid || echoing)) {
      double error = residual.hasModelError() ? residual.modelError() : 0.01;
      distorted = new Wavefronts(set.support().problem(), aim).fit(error).orElse(null);
      wavefrontsCleared = distorted == null;
      if (distorted != null) {
        winner = bestFault(new Inspection(faults, distorted.set()), distorted.set().count(), 0);
      }
    }
    return winner != null || distorted != null;
  }

  private @Nullable Faults bestFault(Inspection inspection, int members, double bid) {
    if (rounds >= MAX_ROUNDS + members || !inspection.isTelling()) {
      return null;
    }
    Explanation.Proposal best = null;
    double bar = Math.max(bid, SLIGHT);
    if (faults.fillsIn()) {
      Explanation.Proposal refill = Filling.refill(inspection);
      // Samples that lag behind the fit would pass for blocks, so they need not outbid one.
      if (refill.profit() > Math.max(SLIGHT, members == filledFor ? bid / 10 : 0)) {
        best = refill;
        bar = Math.max(bar, refill.profit());
      }
      filledFor = members;
    }
    for (Explanation explanation : explanations) {
      Explanation.Proposal proposal = explanation.propose(inspection, bid).orElse(null);
      if (proposal != null && proposal.profit() > bar) {
        best = proposal;
        bar = proposal.profit();
      }
    }
    if (Boolean.getBoolean("trace")) {
      System.out.printf(
          "  K=%d bid=%.1f err=%.1f rank=%d -> %s %.1f%n",
          members,
          bid,
          inspection.residual().modelErrorProfit(),
          inspection.residual().rank(),
          best == null
              ? null
              : best.faults().rows()
                  + " "
                  + best.faults().glitches()
                  + (best.faults().offset() != null ? " offset" : "")
                  + (best.faults().columnScales() != null ? " cols" : ""),
          bar);
    }
    return best == null ? null : best.faults();
  }

  /** What the sources of one column add up to. */
  private Matrix sourcesOf(Matrix column) {
    Design design =
        original.design().correlated(original.design().blockCorrelation(), Correlation.NONE);
    Problem problem =
        new Problem(design, column, Noise.UNKNOWN.withShape(faults.rows().shape(), 0));
    Search own = new Search(problem, aim);
    if (problem.energy() > 0) {
      own.advance(addition -> false);
    }
    return own.current()
        .support()
        .signatures()
        .times(own.current().weights(0))
        .scaled(problem.scale());
  }
}

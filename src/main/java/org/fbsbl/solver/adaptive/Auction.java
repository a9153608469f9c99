package org.fbsbl.solver.adaptive;

import java.util.Optional;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.fault.Bidders;
import org.fbsbl.solver.fault.Cleaning;
import org.fbsbl.solver.fault.Explanation;
import org.fbsbl.solver.fault.Inspection;
import org.fbsbl.solver.fault.Residual;
import org.jspecify.annotations.Nullable;

/**
 * A search in which faults bid against blocks. Before a block that could as well be a fault is
 * added, and once more at the end, each kind of fault offers what it would gain. If one offers
 * more, the frame is cleaned of it, and the search goes on there.
 */
final class Auction implements Search.Objection {
  /**
   * Beside one for each block. Faults are estimated in turn with the blocks, and mostly settle in
   * three.
   */
  private static final int MAX_ROUNDS = 24;

  /** No fault lets a block explain this share of a residual, even with few rows. */
  private static final double PLAIN_SHARE = 0.75;

  /** As a share of the power. A dead sensor among eight leaves a seventh. */
  private static final double LARGE_ERROR = 0.1;

  /** How many blocks a correlation may stand in for. */
  private static final int MOST_HIDDEN = 3;

  /**
   * In log evidence, for each unit of −ln det C / N. The more of the noise is shared, the more it
   * resembles sources; at a coefficient of 0.9 this comes to one block's price.
   */
  private static final double SOURCES_HEAD_START = 7;

  private final Problem original;
  private final Aim aim;
  private final Bidders bidders;
  private final @Nullable DenseRival rival;
  private final boolean doubtsWavefronts;
  private final boolean learnsShape;
  private Cleaning cleaning;
  private Search search;
  private int rounds;
  private int filledFor = -1;
  private boolean wavefrontsCleared;

  // What the last inspection came to.
  private @Nullable Cleaning winner;
  private Wavefronts.@Nullable Sources distorted;

  Auction(Problem original, Aim aim, NoiseModel model, Cleaning first, @Nullable DenseRival rival) {
    this.rival = rival;
    this.original = original;
    this.aim = aim;
    cleaning = first;
    search = new Search(first.changesNothing() ? original : first.appliedTo(original), aim);
    bidders =
        new Bidders(
            original,
            aim.goal(),
            model,
            (mean, samples) -> wavefronts(search.current()).sourcesOf(mean, samples));
    learnsShape = model == NoiseModel.AUTO;
    doubtsWavefronts =
        model != NoiseModel.WHITE
            && aim.goal() == Goal.DETECT
            && original.design().isRefined()
            && original.basis().size(0) == 1;
  }

  /** Until neither a block nor a fault gains. */
  void run() {
    Cleaning first = cleaning;
    holdRounds();
    if (original.design().continuum().isEmpty() && !bidders.isEmpty()) {
      Gamble.on(original, aim, bidders, cleaning, search)
          .ifPresent(
              won -> {
                cleaning = won.cleaning();
                search = won.search();
                holdRounds();
              });
    }
    if (learnsShape && cleaning.rows().correlation() != null && distorted == null) {
      doubtCorrelation();
    }
    if (doubtsWavefronts
        && (rounds > 0 || distorted != null)
        && !first.fillsIn()
        && leavesMuchUnexplained()) {
      reconsider(first);
    }
  }

  Cleaning cleaning() {
    return cleaning;
  }

  Search search() {
    return search;
  }

  /** The sources, if the array's response is not the model's. */
  Optional<Wavefronts.Sources> distorted() {
    return Optional.ofNullable(distorted);
  }

  private void holdRounds() {
    for (holdRound(); winner != null; holdRound()) {
      cleaning = winner;
      search = search.resumeOn(cleaning.appliedTo(original), members());
      wavefrontsCleared = false;
      rounds++;
    }
  }

  private void holdRound() {
    winner = null;
    distorted = null;
    if (search.advance(this)) {
      inspect(search.current(), 0);
    }
  }

  @Override
  public Search.Pace pace(Search running, boolean stalled) {
    return rival == null ? Search.Pace.FULL : rival.pace(running, stalled);
  }

  @Override
  public boolean holds(ActiveSet set, @Nullable Addition next, double bid) {
    boolean stale = cleaning.fillsIn() && set.count() != filledFor;
    return (stale || next == null || !isPlainlyABlock(next)) && inspect(set, bid);
  }

  /**
   * The best of all blocks explains about (rank + ln N) / N of anything that is not made of blocks.
   */
  private static boolean isPlainlyABlock(Addition addition) {
    ActiveSet set = addition.set();
    int rows = set.support().problem().rows();
    double chance =
        (3 * addition.atom().rank() + 1 + Math.log(rows))
            / Math.max(1, rows - set.support().width());
    return addition.explained() > Math.min(PLAIN_SHARE, chance) * set.misfit();
  }

  /** Whether something outbids the next block. */
  private boolean inspect(ActiveSet set, double bid) {
    if (bidders.isEmpty() && !cleaning.fillsIn()) {
      return false;
    }
    Inspection inspection = new Inspection(cleaning, set);
    filledFor = set.count();
    winner = mayChange(set) ? bidders.best(inspection, bid).orElse(null) : null;
    if (winner != null && rival != null && rival.clears(search, cleaning, winner)) {
      winner = null;
    }
    if (winner == null && doubtsWavefronts && !wavefrontsCleared && inspection.isTelling()) {
      Residual residual = inspection.residual();
      // Members that share waveforms may be what the search has made of the error already.
      boolean echoing = bid == 0 && residual.rank() < Math.min(set.count(), original.snapshots());
      if (residual.modelErrorProfit() > bid || echoing) {
        examineWavefronts(inspection, set);
      }
    }
    return winner != null || distorted != null;
  }

  private void examineWavefronts(Inspection inspection, ActiveSet set) {
    Wavefronts.Verdict verdict = wavefronts(set).fit(inspection.residual());
    distorted = verdict.sources().orElse(null);
    wavefrontsCleared = distorted == null;
    if (verdict.error() > 0 && mayChange(set)) {
      // No block explains the error, so the faults that may cause it have no rival.
      winner =
          (distorted == null
                  ? bidders.best(inspection, Bidders.SLIGHT)
                  : bidders.best(new Inspection(cleaning, distorted.set()), 0))
              .orElse(null);
      if (winner == null && verdict.error() > LARGE_ERROR) {
        Culprit.find(original, cleaning, aim, verdict)
            .ifPresent(
                culprit -> {
                  winner = culprit.cleaning();
                  distorted = culprit.sources();
                });
      }
    }
  }

  /**
   * Noise that neighbours share can stand in for a close pair, and then hides it. The better
   * evidence decides.
   */
  private void doubtCorrelation() {
    Cleaning white = cleaning.withRows(cleaning.rows().withCorrelation(null));
    Search plain = plainSearch(white, search.current().count() + MOST_HIDDEN);
    Problem correlated = search.current().support().problem();
    double shared = -correlated.noise().shape().logDeterminant() / correlated.rows();
    if (evidence(plain) + Math.max(Explanation.price(1), SOURCES_HEAD_START * shared)
        > evidence(search)) {
      cleaning = white;
      search = new Search(white.appliedTo(original), aim).resumeFrom(plain.current());
      holdRounds();
    }
  }

  private Search plainSearch(Cleaning under, int most) {
    Search plain =
        new Search(under.appliedTo(original), aim.withCounts(0, Math.min(aim.maxActive(), most)));
    plain.advance((set, next, bid) -> false);
    return plain;
  }

  /** In the units of the frame as it came, so that two shapes of noise can be compared. */
  private static double evidence(Search search) {
    Problem problem = search.current().support().problem();
    return search.value()
        - problem.level().rho()
            * problem.snapshots()
            * (2 * problem.rows() * Math.log(problem.scale())
                + problem.noise().shape().logDeterminant());
  }

  private boolean leavesMuchUnexplained() {
    Residual residual = new Inspection(cleaning, members()).residual();
    return (distorted != null && cleaning.rows().correlation() != null)
        || (residual.hasModelError() && residual.modelError() > LARGE_ERROR)
        || wavefronts(members()).rank() > members().count();
  }

  /**
   * Many sources hide each other, and a fault can outbid each. They stand if together they leave
   * nothing to explain.
   */
  private void reconsider(Cleaning first) {
    // With r waveforms, (N + r − 1) / 2 sources or more fit any error.
    int most = (original.rows() + wavefronts(members()).rank() + 1) / 2;
    Search plain = plainSearch(first, most + 1);
    ActiveSet sources = plain.current();
    Inspection inspection = new Inspection(first, sources);
    if (inspection.isTelling()
        && 2 * sources.count()
            < original.rows() + inspection.residual().rank() - (distorted == null ? 0 : 1)
        && !inspection.residual().hasModelError()
        && wavefronts(sources).rank() <= sources.count()
        && bidders.best(inspection, 0).isEmpty()) {
      cleaning = first;
      search = plain;
      distorted = null;
    }
  }

  private boolean mayChange(ActiveSet set) {
    return rounds < MAX_ROUNDS + set.count();
  }

  private ActiveSet members() {
    return distorted == null ? search.current() : distorted.set();
  }

  private Wavefronts wavefronts(ActiveSet set) {
    return new Wavefronts(set.support().problem(), aim);
  }
}

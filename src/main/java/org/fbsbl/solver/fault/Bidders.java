package org.fbsbl.solver.fault;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.NoiseModel;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.noise.RowNoise;

/** The kinds of fault that a frame may have, and which of them bids highest. */
public final class Bidders {
  /** In log evidence: a change of the faults that is not worth a new round. */
  public static final double SLIGHT = 1;

  /** A fault must gain this share of what the sources could that it may pass for. */
  private static final double NEAR_RIVAL = 0.7;

  /**
   * In log evidence. The residual of a channel may hold a diffuse signal, whose peaks must not pass
   * for faults; and a fault that gains less than this hardly adds to the error.
   */
  private static final double DIFFUSE_SURCHARGE = 8;

  /** A power over the mean that is worth a guess: two standard deviations. */
  static final double HINT = 4;

  /** The narrow ones first. */
  private final List<Explanation> explanations = new ArrayList<>();

  private final boolean givenShape;

  /**
   * @param sources see {@link Offsets}
   */
  public Bidders(
      Problem problem, Goal goal, NoiseModel model, BiFunction<Matrix, Double, Matrix> sources) {
    givenShape = model == NoiseModel.GIVEN;
    boolean mayBeDiffuse = goal == Goal.RECONSTRUCT && problem.design().continuum().isPresent();
    double surcharge = mayBeDiffuse ? DIFFUSE_SURCHARGE : 0;
    boolean auto = model == NoiseModel.AUTO;
    if (model != NoiseModel.WHITE) {
      explanations.addAll(
          List.of(
              new BadRows(givenShape, surcharge),
              new BadColumns(),
              new Glitches(surcharge),
              new Baseline()));
      if (goal == Goal.DETECT) {
        explanations.add(new Offsets(sources));
      }
    }
    // A diffuse signal is correlated between rows, and in one column also uneven.
    if (model == NoiseModel.UNEQUAL || (auto && !(mayBeDiffuse && problem.snapshots() == 1))) {
      explanations.add(new UnequalNoise(!auto, surcharge));
    }
    if (model == NoiseModel.DIFFUSE || (auto && !mayBeDiffuse)) {
      explanations.add(new CorrelatedNoise(!auto));
    }
  }

  /** Without the rows and the baseline that stand out a little, if any do. */
  public Optional<Cleaning> guess(Inspection inspection) {
    RowNoise present = inspection.cleaning.rows();
    RowNoise rows = givenShape ? present : present.withVariances(null).withCorrelation(null);
    RowNoise guess = rows.withBaseline(rows.baseline() || Baseline.isHinted(inspection));
    Residual residual = inspection.residualUnder(inspection.cleaning.withRows(guess));
    double[] energies = residual.error.rowEnergies();
    double bar = HINT * StatUtils.mean(energies);
    int[] kept = rows.kept();
    BitSet dropped = (BitSet) rows.dropped().clone();
    for (int row : Ranking.largest(energies, kept.length / 10, row -> energies[row] > bar)) {
      dropped.set(kept[row]);
    }
    return dropped.equals(rows.dropped()) && guess.baseline() == rows.baseline()
        ? Optional.empty()
        : Optional.of(inspection.cleaning.withRows(guess.withDropped(dropped)));
  }

  public boolean isEmpty() {
    return explanations.isEmpty();
  }

  /**
   * The cleaning that gains most, if that is more than the next block's {@code bid}: 0 if there is
   * none.
   */
  public Optional<Cleaning> best(Inspection inspection, double bid) {
    if (!inspection.isTelling()) {
      return Optional.empty();
    }
    // Samples that lag behind the fit would pass for blocks, so they need not outbid one.
    Optional<Explanation.Proposal> refill =
        inspection.cleaning.fillsIn()
            ? Optional.of(Filling.refill(inspection)).filter(proposal -> proposal.profit() > SLIGHT)
            : Optional.empty();
    Optional<Cleaning> best = refill.map(Explanation.Proposal::cleaning);
    double bar = Math.max(bid, refill.map(Explanation.Proposal::profit).orElse(SLIGHT));
    boolean narrow = false;
    for (Explanation explanation : explanations) {
      Explanation.Proposal proposal =
          (narrow && explanation.isBroad())
                  || (explanation.isShape() && inspection.residual().isExact())
              ? null
              : explanation.propose(inspection, bid).orElse(null);
      if (proposal != null
          && proposal.profit() > bar
          && (bid == 0
              || proposal.profit() >= NEAR_RIVAL * explanation.rival(inspection.residual()))) {
        Cleaning cleaning = proposal.cleaning();
        // Learned variances may have stood in for this fault.
        best =
            Optional.of(
                explanation.isShape() || givenShape
                    ? cleaning
                    : cleaning.withRows(cleaning.rows().withVariances(null)));
        bar = proposal.profit();
        narrow |= !explanation.isBroad();
      }
    }
    return best;
  }
}

package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Atom;
import org.fbsbl.solver.core.BlockEvidence;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Lane;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.noise.NoiseLevel;

/**
 * What the adaptive schedule maximizes: the log evidence ln p(Y | γ, λ, positions) at the best λ,
 * less a price for each block. The price is the gain that noise alone reaches with the chance of a
 * false alarm. It does not depend on γ, so it does not shrink the blocks that pay it.
 */
final class Objective {
  /** With fewer free rows than this, one more block would fit any data. */
  private static final double FEWEST_FREE_ROWS = 1.5;

  private static final int NOISE_ROUNDS = 4;

  private final Problem problem;
  private final NoiseLevel level;
  private final double falseAlarm;
  private final double rowsPerPosition;

  /** A block's best ridge, and the log evidence that it then adds. */
  record Offer(double ridge, double gain) {}

  Objective(Problem problem, double falseAlarm) {
    this.problem = problem;
    this.falseAlarm = falseAlarm;
    level = problem.level();
    rowsPerPosition = problem.design().isRefined() ? 0.5 / problem.snapshots() : 0;
  }

  double falseAlarm() {
    return falseAlarm;
  }

  double of(ActiveSet set) {
    // Blocks are priced from the smallest up, so the sum does not depend on the order of their
    // entry.
    int[] ranks = new int[set.count()];
    Arrays.setAll(ranks, member -> rank(set.support().atom(member)));
    Arrays.sort(ranks);
    double value = set.logEvidence();
    double freeRows = problem.rows();
    for (int rank : ranks) {
      value -= price(rank, freeRows);
      freeRows -= rank + rowsPerPosition;
    }
    return value;
  }

  /** What it costs to add an atom to a support. */
  double price(Support support, Atom atom) {
    return price(rank(atom), freeRows(support));
  }

  /** What a member's leaving would give back. */
  double refund(Support support, int member) {
    int rank = rank(support.atom(member));
    return price(rank, freeRows(support) + rank + rowsPerPosition);
  }

  /**
   * Whether a few equally strong blocks could hide each other in what is left of the frame, as none
   * alone would explain enough of it to pay its price.
   */
  boolean isCramped(Support support, Atom atom) {
    double rowsToPay = rank(atom) + price(support, atom) / (level.rho() * problem.snapshots());
    return !level.isKnown() && freeRows(support) < 5 * rowsToPay;
  }

  /** The block update for Jeffreys' prior, in turn with the update of λ. */
  Offer offer(BlockEvidence evidence, double misfitWithout) {
    double ridge = 0;
    double precision = 0;
    for (int round = 0; round < NOISE_ROUNDS && ridge != FixedPoints.PRUNED; round++) {
      double previous = precision;
      precision = level.precision(misfitWithout - evidence.explained(ridge));
      if (precision > 0.98 * previous && round > 0) {
        break;
      }
      ridge = bestRidge(evidence, precision);
    }
    return new Offer(ridge, gain(evidence, ridge, misfitWithout));
  }

  double bestRidge(BlockEvidence evidence, double noisePrecision) {
    return new FixedPoints(evidence, noisePrecision, level.rho(), Hyperprior.JEFFREYS, 1)
        .smallest();
  }

  /** The log evidence that a block adds at a ridge. */
  double gain(BlockEvidence evidence, double ridge, double misfitWithout) {
    double fit =
        level.logLikelihood(misfitWithout - evidence.explained(ridge))
            - level.logLikelihood(misfitWithout);
    return fit - level.rho() * evidence.complexity(ridge);
  }

  /**
   * A lower bound on what a member's leaving would lose, without eigenvalues: it explains at least
   * ‖x̂‖² / tr Σ, and its columns' own energies bound what it adds to ln det C.
   */
  double leastLoss(ActiveSet set, int member) {
    Atom atom = set.support().atom(member);
    int offset = set.support().offset(member);
    double explained = 0;
    double complexity = 0;
    for (int lane = 0; lane < problem.lanes().size(); lane++) {
      Lane columns = problem.lanes().get(lane);
      explained +=
          set.weights(lane).rowEnergy(offset, atom.size())
              / set.factor(lane).inverseTrace(offset, atom.size());
      complexity +=
          columns.snapshots() * atom.size() * Math.log1p(columns.variance() / set.ridge(member));
    }
    return level.logLikelihood(set.misfit())
        - level.logLikelihood(set.misfit() + explained)
        - level.rho() * complexity;
  }

  private double freeRows(Support support) {
    double free = problem.rows();
    for (Atom atom : support.atoms()) {
      free -= rank(atom) + rowsPerPosition;
    }
    return free;
  }

  /** A block that spans most of the frame is told from noise by its shape, not by its rank. */
  private int rank(Atom atom) {
    return Math.max(1, Math.min(atom.rank(), problem.rows() / 2));
  }

  private double price(int rank, double freeRows) {
    if (freeRows < FEWEST_FREE_ROWS && !level.isKnown()) {
      return Double.POSITIVE_INFINITY;
    }
    double perRow = level.rho() * problem.snapshots();
    double rows = Math.min(rank, Math.max(1, freeRows / 2));
    double noisePrior = level.shape() - perRow * problem.rows();
    return problem
        .design()
        .threshold(
            perRow * rows,
            level.isKnown() ? Double.POSITIVE_INFINITY : perRow * (freeRows - rows) + noisePrior,
            falseAlarm);
  }
}

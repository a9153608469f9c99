package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
 * What a search maximizes: the log marginal likelihood, or evidence, ln p(Y | γ, λ, positions) at
 * the best λ, less a penalty for each block. The penalty is the gain that noise alone reaches with
 * the chance of a false alarm. It does not depend on γ, so it does not shrink the blocks that pay
 * it.
 */
public final class Objective {
  /** With fewer free rows than this, beyond its position's, one more block would fit any data. */
  private static final double FEWEST_FREE_ROWS = 1.25;

  /**
   * In log evidence: what a block outside the range must win by, or 2.5 deviations of its position.
   */
  private static final double SURCHARGE = 3;

  /** The share of measured samples is rounded to these, so that frames share their thresholds. */
  private static final int SHARE_STEPS = 64;

  private final Problem problem;
  private final NoiseLevel level;
  private final double falseAlarm;
  private final int certain;
  private final double rowsPerPosition;

  /** Of the first member, the second and so on, as they were last asked for. */
  private final List<Penalty> penalties = new ArrayList<>();

  private record Penalty(int rank, double freeRows, double value) {}

  /** A block's best ridge, and the log evidence that it then adds. */
  record Offer(double ridge, double gain) {}

  public Objective(Problem problem, double falseAlarm, int certain) {
    this.problem = problem;
    this.certain = certain;
    this.falseAlarm = falseAlarm;
    level = problem.level();
    rowsPerPosition = 0.5 * problem.design().freeCoordinates() / problem.snapshots();
  }

  double falseAlarm() {
    return falseAlarm;
  }

  double of(ActiveSet set) {
    return set.logEvidence() - penalty(set.support());
  }

  /** The CFAR penalty of all members. */
  public double penalty(Support support) {
    // Blocks are penalized from the smallest up, so the sum does not depend on the order of their
    // entry.
    int[] ranks = new int[support.count()];
    Arrays.setAll(ranks, member -> rank(support.atom(member)));
    Arrays.sort(ranks);
    double sum = 0;
    double freeRows = problem.rows();
    for (int i = 0; i < ranks.length; i++) {
      if (i == penalties.size()) {
        penalties.add(new Penalty(0, 0, 0));
      }
      if (penalties.get(i).rank() != ranks[i] || penalties.get(i).freeRows() != freeRows) {
        penalties.set(i, new Penalty(ranks[i], freeRows, penalty(i, ranks[i], freeRows)));
      }
      sum += penalties.get(i).value() + surcharge(support.atom(i));
      freeRows -= ranks[i] + rowsPerPosition;
    }
    return sum;
  }

  /** What it costs to add an atom to a support. */
  double penalty(Support support, Atom atom) {
    return penalty(support.count(), rank(atom), freeRows(support)) + surcharge(atom);
  }

  /** What a member's leaving would give back. */
  double refund(Support support, int member) {
    int rank = rank(support.atom(member));
    return penalty(support.count() - 1, rank, freeRows(support) + rank + rowsPerPosition)
        + surcharge(support.atom(member));
  }

  /**
   * How many equally strong blocks would hide each other in what is left of the frame, as none
   * alone would explain enough of it to pay its penalty.
   */
  double room(Support support, Atom atom) {
    double rowsToPay = rank(atom) + penalty(support, atom) / (level.rho() * problem.snapshots());
    return level.isKnown() ? Double.POSITIVE_INFINITY : freeRows(support) / rowsToPay;
  }

  /** What a member adds to the log evidence, less its {@link #ownPenalty}. */
  public double significance(ActiveSet set, int member) {
    return loss(set, member) - ownPenalty(set.support(), member);
  }

  /** The penalty that a member has unless it is known to be there. */
  public double ownPenalty(Support support, int member) {
    int rank = rank(support.atom(member));
    return penalty(
            certain, rank, Math.max(fewestFreeRows(), freeRows(support) + rank + rowsPerPosition))
        + surcharge(support.atom(member));
  }

  /**
   * The block update for Jeffreys' prior, from the λ that a least-squares fit would leave. That is
   * too high for a block below the noise, which matters the more, the more snapshots there are.
   */
  Offer offer(BlockEvidence evidence, double misfitWithout) {
    double precision = level.precision(misfitWithout - evidence.explained(0));
    double ridge = bestRidge(evidence, precision);
    for (int round = 0; round < RidgeFit.MAX_ROUNDS; round++) {
      double change = level.precision(misfitWithout - evidence.explained(ridge)) / precision;
      if (!(problem.snapshots() * (change - 1) * (change - 1) > 1)) {
        break;
      }
      precision *= change;
      ridge = bestRidge(evidence, precision);
    }
    return new Offer(ridge, gain(evidence, ridge, misfitWithout));
  }

  /**
   * The most that a block gains if it can explain so much, which it does when its modes are alike.
   */
  double mostGain(Atom atom, double energy, double misfitWithout) {
    double weights = level.rho() * atom.rank() * problem.snapshots();
    if (!(energy < misfitWithout)) {
      return Double.POSITIVE_INFINITY;
    }
    double ratio = level.rho() * level.precision(misfitWithout - energy) * energy / weights;
    return ratio > 1 ? weights * (ratio - 1 - Math.log(ratio)) : 0;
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

  /** The log evidence that a member's leaving would lose. */
  double loss(ActiveSet set, int member) {
    BlockEvidence evidence = set.evidence(member);
    return gain(evidence, set.ridge(member), set.misfit() + evidence.explained(set.ridge(member)));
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

  private double fewestFreeRows() {
    return FEWEST_FREE_ROWS + Math.max(0.25, rowsPerPosition);
  }

  /** A block that spans most of the frame is told from noise by its shape, not by its rank. */
  private int rank(Atom atom) {
    return Math.max(1, Math.min(atom.rank(), problem.rows() / 2));
  }

  private static double surcharge(Atom atom) {
    return atom.isListed() ? 0 : SURCHARGE;
  }

  private double penalty(int earlierBlocks, int rank, double freeRows) {
    if (earlierBlocks < certain) {
      return 0;
    }
    if (freeRows < fewestFreeRows() && !level.isKnown()) {
      return Double.POSITIVE_INFINITY;
    }
    double perRow = level.rho() * problem.snapshots();
    double rows = Math.min(rank, Math.max(1, freeRows / 2));
    double restShape = perRow * (freeRows - rows);

    double measured = Math.rint(SHARE_STEPS * problem.measuredShare()) / SHARE_STEPS;
    return problem
        .design()
        .threshold(
            perRow * rows,
            level.isKnown()
                ? Double.POSITIVE_INFINITY
                : measured * restShape + problem.noise().priorShape(),
            falseAlarm);
  }
}

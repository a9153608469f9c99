package org.fbsbl.solver.selection;

import java.util.Optional;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.adaptive.FreeAtom;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dense.DenseFit;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.fault.Nuisance;
import org.jspecify.annotations.Nullable;

/** One band of a {@link Hypothesis}: its sources, fitted to the band as its nuisance leaves it. */
public final class BandFit {
  /**
   * The sensors plainly share a signal if the largest eigenvalue lies so far beyond the edge of
   * Marchenko and Pastur's law.
   */
  private static final double DOMINANT = 1.5;

  /**
   * A threshold lies in the tail, which follows the third moment of a stream's spectrum. Unless the
   * passband is flat, that is about so much heavier than the variance suggests.
   */
  private static final double SKEW = 1.35;

  private final Nuisance nuisance;
  private final ActiveSet set;
  private final @Nullable DenseFit dense;
  private @Nullable Mismatch mismatch;

  /** A dense fit stands in for the set, from which a later search still starts. */
  BandFit(Nuisance nuisance, ActiveSet set, @Nullable DenseFit dense) {
    this.nuisance = nuisance;
    this.set = set;
    this.dense = dense;
  }

  public static BandFit empty(Nuisance nuisance) {
    return new BandFit(nuisance, ActiveSet.empty(nuisance.problem()), null);
  }

  public Nuisance nuisance() {
    return nuisance;
  }

  public ActiveSet set() {
    return set;
  }

  public Problem problem() {
    return set.support().problem();
  }

  Optional<DenseFit> dense() {
    return Optional.ofNullable(dense);
  }

  Posterior posterior() {
    return dense == null ? set : dense.posterior();
  }

  BandFit with(ActiveSet other) {
    return other == set && dense == null ? this : new BandFit(nuisance, other, null);
  }

  /** The same sources. */
  BandFit under(Nuisance other) {
    return new BandFit(other, ActiveSet.of(set.support().in(other.problem()), set.ridges()), null);
  }

  /** With one more source, as yet at the level of the noise. */
  public BandFit adding(double[] position) {
    FreeAtom atom =
        FreeAtom.at(
            problem(),
            problem().design().continuum().orElseThrow(),
            position,
            new double[position.length]);
    return with(set.with(set.probe(atom), 1));
  }

  /** With its sources elsewhere, and their powers held against the noise alone. */
  BandFit at(Support moved) {
    Mismatch there = new Mismatch(moved.in(problem()), set.ridges());
    BandFit fit = with(there.posterior());
    fit.mismatch = there;
    return fit;
  }

  Mismatch mismatch() {
    if (mismatch == null) {
      mismatch = new Mismatch(set.support(), set.ridges());
    }
    return mismatch;
  }

  /** Over 1 if what the sources leave plainly holds another. */
  double sharedSignal() {
    Matrix data = problem().data();
    double edge =
        Math.pow(
            1 + Math.sqrt(data.rows() * redundancy(problem().stream(data)) / problem().snapshots()),
            2);
    return mismatch().colour().dominance() / Math.min(2 * Fault.FAR, DOMINANT * edge);
  }

  /**
   * How many columns of a filtered stream hold as much as an independent one: 1 + 2 Σ cₖ, for the
   * coherence cₖ of each with the k-th next (Bartlett, 1946). The sum takes lags that double.
   */
  static double redundancy(Matrix stream) {
    double last = coherence(stream, 1);
    double sum = last / 2;
    for (int lag = 1; last > 0; lag *= 2) {
      double next = coherence(stream, 2 * lag);
      sum += lag * (last + next) / 2;
      last = next;
    }
    return 1 + 2 * SKEW * sum;
  }

  /** Less three times what chance gives. */
  private static double coherence(Matrix stream, int lag) {
    int pairs = stream.columns() - lag;
    if (pairs <= 0) {
      return 0;
    }
    int length = pairs * stream.rows();
    Matrix product =
        KroneckerOperator.reshaped(stream.columnRange(0, pairs), length)
            .adjointTimes(KroneckerOperator.reshaped(stream.columnRange(lag, pairs), length));
    return Math.max(
        0, product.energy() / Math.pow(stream.energy() + Double.MIN_NORMAL, 2) - 3.0 / pairs);
  }

  /** What turns a log likelihood of the solver's Y into one of the user's. */
  static double logUnit(Problem problem) {
    return -2 * problem.level().shape() * Math.log(problem.scale());
  }
}

package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Posterior;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.fault.Factors;
import org.fbsbl.solver.fault.Residual;
import org.fbsbl.solver.manifold.Location;

/**
 * Sources through an array whose response is not quite the model's. The error grows with the
 * signal, so more snapshots do not average it out, and white noise would leave it to further
 * sources. The frame is therefore cut down to its factors above the noise, each scaled to one level
 * of error, for a {@link FactorSearch}.
 */
final class Wavefronts {
  /** The largest error that is believed, as a share of the power: phases off by some 35°. */
  private static final double MOST_ERROR = 0.45;

  /**
   * One array distorts all sources alike. A factor with this many times the strongest's error is no
   * source.
   */
  private static final double UNLIKE = 4;

  /** Phases off by 6°. */
  private static final double USUAL_ERROR = 0.01;

  /** In log evidence. Where sources explain a constant as well as an offset does, they win. */
  private static final double CARRIERS_HEAD_START = 4;

  /** A carrier has at least this share of its energy in its mean. */
  private static final double STEADY = 0.75;

  private final Problem problem;
  private final Aim aim;
  private final Factors factors;
  private final int rank;
  private final double noise;

  /**
   * The sources of a frame with model error.
   *
   * @param set in the whole frame
   * @param locations one for each member, for an error that is as much in the gains as in the
   *     phases
   */
  record Sources(ActiveSet set, List<Location> locations, int steps) {}

  Wavefronts(Problem problem, Aim aim) {
    this.problem = problem;
    this.aim = aim;
    factors = Factors.of(problem.data());
    rank = factors.rank(problem.rows() - 2);
    noise = factors.noiseBeyond(rank) + 1e-11;
  }

  /**
   * @param sources empty if the array may be perfect, or if no believable error explains the frame
   * @param error what is left of the strongest factor, noise included, as a share of its power; 0
   *     for a perfect array
   * @param count the factors that were searched
   */
  record Verdict(Optional<Sources> sources, double error, int count) {}

  /** The error starts at what a fit of the whole frame has left. */
  Verdict fit(Residual residual) {
    double assumed =
        residual.hasModelError() ? Math.min(MOST_ERROR, residual.modelError()) : USUAL_ERROR;
    Verdict unexplained = new Verdict(Optional.empty(), 0, 0);
    // The weakest factors may be reverberation, or noise of some other shape.
    for (int count =
            problem.design().everywhere().isPresent() ? rank : Math.min(rank, aim.maxActive());
        count > 0;
        count--) {

      FactorSearch search = search(count, assumed, aim.maxActive());
      if (count > 1 && Math.abs(Math.log(search.level(0) / level(0, assumed))) > Math.log(2)) {
        search = search(count, error(search), aim.maxActive());
      }

      if (search.needsNoError(0)) {
        return new Verdict(Optional.empty(), 0, count);
      }
      if (isBelievable(search, count)) {
        return new Verdict(Optional.of(sources(search.found())), left(search), count);
      }
      unexplained =
          unexplained.count() == 0
              ? new Verdict(Optional.empty(), left(search), count)
              : unexplained;
    }
    return unexplained;
  }

  int rank() {
    return rank;
  }

  /** With one source for each of so many factors. */
  Verdict fitExactly(int count) {
    if (rank < count) {
      return new Verdict(Optional.empty(), 1, count);
    }
    FactorSearch search = search(count, USUAL_ERROR, count);
    return isBelievable(search, count)
        ? new Verdict(Optional.of(sources(search.found())), left(search), count)
        : new Verdict(Optional.empty(), 1, count);
  }

  private double left(FactorSearch search) {
    return Math.max(search.level(0), level(0, 0)) * problem.rows() / factors.energies()[0];
  }

  /**
   * What the carriers in one column of the frame's noise add up to; the column itself if they are
   * all there is.
   */
  Matrix sourcesOf(Matrix column, double samples) {
    double[] floor = {noise * Math.pow(problem.scale(), 2) / samples};
    FactorSearch search = new FactorSearch(problem, column, floor, new double[] {1}, aim);
    Posterior fit = search.found().posterior();
    if (search.needsNoError(CARRIERS_HEAD_START)) {
      return column;
    }
    // The mean of a source that fluctuates goes with the offset: kept at this rough place, it would
    // be a second source.
    Matrix signatures = fit.support().signatures();
    Matrix whitened = problem.noise().shape().whiten(signatures);
    double[] whole = whitened.adjointTimes(problem.data()).scaled(problem.scale()).rowEnergies();
    double[] constant = whitened.adjointTimes(problem.noise().shape().whiten(column)).rowEnergies();
    double[] carriers = new double[whole.length];
    Arrays.setAll(carriers, k -> samples * constant[k] > STEADY * whole[k] ? 1 : 0);
    return signatures
        .times(fit.weights().withRowsScaled(carriers))
        .scaled(fit.support().problem().scale());
  }

  private FactorSearch search(int count, double error, int most) {
    return new FactorSearch(
        problem,
        problem.frame().times(factors.waveforms(count)).scaled(1 / problem.scale()),
        IntStream.range(0, count).mapToDouble(j -> level(j, 0)).toArray(),
        IntStream.range(0, count).mapToDouble(j -> level(j, error)).toArray(),
        aim.withCounts(count, most));
  }

  /**
   * In one row of a factor. Noise also turns a weak factor's waveform, which adds to what its
   * column holds.
   */
  private double level(int factor, double error) {
    double energy = factors.energies()[factor];
    return noise * Math.pow(energy / Math.max(energy - noise * problem.snapshots(), energy / 4), 2)
        + error * energy / problem.rows();
  }

  private double error(FactorSearch search) {
    return Math.max(0, search.level(0) - level(0, 0)) * problem.rows() / factors.energies()[0];
  }

  private boolean isBelievable(FactorSearch search, int count) {
    double most = Math.min(MOST_ERROR, UNLIKE * error(search));
    return search.found().posterior().support().count() >= count
        && IntStream.range(0, count)
            .allMatch(j -> search.level(j) < (UNLIKE - 1) * level(j, 0) + level(j, most));
  }

  private Sources sources(Solution found) {
    Support support = found.posterior().support().in(problem);
    Posterior loose =
        Posterior.withRidges(
            support, DoubleStream.generate(() -> 1e-6).limit(support.count()).toArray());
    double[] ridges = new double[support.count()];
    Arrays.setAll(
        ridges,
        member ->
            Math.max(
                FixedPoints.MIN_RIDGE, support.weights(member) * noise / loose.meanEnergy(member)));
    return new Sources(ActiveSet.of(support, ridges), found.locations(), found.iterations());
  }
}

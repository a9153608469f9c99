package org.fbsbl.solver.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.FixedPoints;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Solution;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.fault.Factors;
import org.fbsbl.solver.fault.Residual;
import org.fbsbl.solver.manifold.Location;
import org.fbsbl.solver.noise.Noise;

/**
 * Sources through an array whose response is not quite the model's. The error grows with the
 * signal, so more snapshots do not average it out, and white noise would leave it to further
 * sources.
 *
 * <p>The frame is cut down to its factors above the noise, each scaled to one level of error. That
 * level is unknown, so a search of the factors takes a further source only if it explains far more
 * than a random error would.
 */
final class Wavefronts {
  /** The largest error that is believed, as a share of the power: phases off by some 35°. */
  private static final double MOST_ERROR = 0.45;

  /**
   * One array distorts all sources alike. A factor with this many times the strongest's error is no
   * source.
   */
  private static final double UNLIKE = 4;

  /** How many sources a perfect array may need beyond those of an imperfect one. */
  private static final int MOST_ECHOES = 2;

  private final Problem problem;
  private final Design design;
  private final Aim aim;
  private final Factors factors;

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
    design = problem.design().correlated(problem.design().blockCorrelation(), Correlation.NONE);
    factors =
        Factors.of(problem.noise().shape().whiten(problem.frame()).scaled(1 / problem.scale()));
  }

  /** Empty if the array may be perfect, or if no believable error explains the frame. */
  Optional<Sources> fit(double firstError) {
    int rank = factors.rank(problem.rows() - 2);
    double noise = factors.noiseBeyond(rank) + 1e-11;
    // The weakest factors may be reverberation, or noise of some other shape.
    for (int count =
            Math.min(
                rank,
                aim.looksOutside() && design.everywhere().isPresent() ? rank : aim.maxActive());
        count > 0;
        count--) {
      Trial trial = new Trial(count, noise, Math.min(MOST_ERROR, firstError));
      if (count > 1 && Math.abs(Math.log(trial.levels[0] / trial.assumed[0])) > Math.log(2)) {
        trial = new Trial(count, noise, trial.error(0));
      }
      if (trial.isBelievable()) {
        return trial.isPerfect() ? Optional.empty() : Optional.of(trial.sources());
      }
    }
    return Optional.empty();
  }

  /** A search of the strongest factors. */
  private final class Trial {
    private final Matrix columns;
    private final double[] floors;
    private final double[] assumed;
    private final double[] levels;
    private final Search search;
    private final Solution found;
    private final ActiveSet set;

    Trial(int count, double noise, double error) {
      columns = problem.frame().times(factors.waveforms(count)).scaled(1 / problem.scale());
      floors = new double[count];
      assumed = new double[count];
      // Noise also turns a weak factor's waveform, which adds to what its column holds.
      Arrays.setAll(
          floors,
          j ->
              noise
                  * Math.pow(
                      factors.energies()[j]
                          / Math.max(
                              factors.energies()[j] - noise * problem.snapshots(),
                              factors.energies()[j] / 4),
                      2));
      Arrays.setAll(assumed, j -> floors[j] + Math.max(0, error) * power(j));
      search = search(assumed, Noise.UNKNOWN, aim.withCounts(count, aim.maxActive()));
      found = search.locate(Repairs.straightened(search, search.run()));
      set = (ActiveSet) found.posterior();
      levels = levels(set, assumed);
    }

    private Search search(double[] variances, Noise noise, Aim goal) {
      Matrix scaled =
          columns
              .adjoint()
              .withRowsScaled(
                  Arrays.stream(variances).map(variance -> 1 / Math.sqrt(variance)).toArray())
              .adjoint();
      return new Search(
          new Problem(design, scaled, noise.withShape(problem.noise().shape(), 0)), goal);
    }

    /** What a fit leaves of each factor, in one row. */
    private double[] levels(ActiveSet fit, double[] variances) {
      double[] left = fit.residual(0).columnEnergies();
      double unit = Math.pow(fit.support().problem().scale(), 2) / freeRows(fit);
      Arrays.setAll(left, j -> left[j] * unit * variances[j]);
      return left;
    }

    private double freeRows(ActiveSet fit) {
      return Math.max(0.5, problem.rows() - fit.count() * (1 + 0.5 / floors.length));
    }

    private double power(int factor) {
      return factors.energies()[factor] / problem.rows();
    }

    double error(int factor) {
      return Math.max(0, levels[factor] - floors[factor]) / power(factor);
    }

    boolean isBelievable() {
      return set.count() >= levels.length
          && IntStream.range(0, levels.length)
              .allMatch(
                  j ->
                      levels[j]
                          < UNLIKE * floors[j]
                              + Math.min(MOST_ERROR, UNLIKE * error(0)) * power(j));
    }

    /** Whether there is no error to speak of, or an echo or two explain it better. */
    boolean isPerfect() {
      double withError =
          Residual.ERROR_PRICE
              + freeRows(set)
                  * IntStream.range(0, levels.length)
                      .mapToDouble(j -> cost(levels[j] / floors[j], true))
                      .sum();
      double without =
          freeRows(set)
              * IntStream.range(0, levels.length)
                  .mapToDouble(j -> cost(levels[j] / floors[j], false))
                  .sum();
      int most = Math.min(set.count() + MOST_ECHOES, problem.rows() / 2);
      if (without <= withError || most <= set.count()) {
        return without <= withError;
      }
      Search exact =
          search(floors, Noise.UNKNOWN.withVariance(1), aim.withCounts(levels.length, most));
      exact.advance(addition -> false);
      ActiveSet echoes = exact.current();
      double[] left = levels(echoes, floors);
      double misfit =
          freeRows(echoes)
              * IntStream.range(0, left.length).mapToDouble(j -> left[j] / floors[j]).sum();
      // An echo pays for its amplitudes and its position, each known to one part in what it
      // explains.
      int more = echoes.count() - set.count();
      double price =
          design.threshold(levels.length, Double.POSITIVE_INFINITY, aim.falseAlarm())
              + levels.length * Math.log(without / levels.length / Math.max(1, more));
      return more > 0 && misfit + more * price < withError;
    }

    /**
     * Minus the log likelihood of a row with this power over the noise, at its own level or at the
     * noise's.
     */
    private double cost(double ratio, boolean ownLevel) {
      return ownLevel && ratio > 1 ? 1 + Math.log(ratio) : ratio;
    }

    Sources sources() {
      double[] ridges = new double[set.count()];
      Arrays.fill(ridges, 1e-6);
      Support support = set.support().in(problem);
      ActiveSet loose = ActiveSet.of(support, ridges.clone());
      Arrays.setAll(
          ridges,
          member ->
              Math.max(
                  FixedPoints.MIN_RIDGE,
                  support.weights(member) * floors[0] / loose.meanEnergy(member)));
      return new Sources(ActiveSet.of(support, ridges), found.locations(), found.iterations());
    }
  }
}

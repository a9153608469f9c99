package org.fbsbl.solver.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.adaptive.Newton;
import org.fbsbl.solver.adaptive.Search;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.fault.Fault;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.noise.RowNoise;

/** The moves that change a hypothesis's sources. */
final class SourceMoves {
  /** In log evidence: a gain too small to matter to any decision. */
  private static final double COARSE = 0.05;

  /** Right beside a source, the grid is too coarse to tell how much of a response is new. */
  private static final double LEAST_NEW = 0.02;

  private SourceMoves() {}

  /** One more source: a weak one that shows only once the strong ones' errors are scaled down. */
  static Stream<Hypothesis> add(Hypothesis from) {
    boolean room =
        from.count() + 1 < from.rows()
            && from.bands().get(0).set().support().listed()
                < from.assumptions().options().maxActive();
    return room && !from.isPlain()
        ? Stream.of(placed(withStrongestPeak(from, Mismatch::whitenedError)))
        : Stream.empty();
  }

  /**
   * Without the least significant source, which is never the strongest of several. The search of
   * one plain band has tried that.
   */
  static Stream<Hypothesis> drop(Hypothesis from) {
    return from.isAsSearched()
        ? Stream.empty()
        : Arrays.stream(from.weakestFirst())
            .limit(Math.max(1, from.count() - 1))
            .mapToObj(from::without)
            .max(Comparator.comparingDouble(Hypothesis::score))
            .stream()
            .map(SourceMoves::settled);
  }

  /**
   * Without the weakest few, which may stand in for a fault: faint sources add up to a shape of the
   * noise, and among half as many as the sensors even a strong one can be a fault.
   */
  static Stream<Hypothesis> lean(Hypothesis from) {
    boolean many = 2 * from.count() >= from.rows();
    boolean correlated = from.bands().get(0).nuisance().rows().correlation() != null;
    if (!from.assumptions().doubtsModel()
        || (from.bands().size() > Selection.FEW_BANDS && !(many && correlated))) {
      return Stream.empty();
    }
    List<Hypothesis> leaner = new ArrayList<>();
    for (Hypothesis fit = from; fit.count() > (many ? 0 : 1); fit = leaner.get(leaner.size() - 1)) {
      Hypothesis fewer = fit.without(fit.weakestFirst()[0]);
      if (!(many && fit == from) && Growth.isBeyondAnyError(fewer, fit)) {
        break;
      }
      leaner.add(fewer);
    }
    return leaner.stream().map(SourceMoves::placed);
  }

  /** With the best positions for its sources. */
  static Hypothesis settled(Hypothesis from) {
    return placed(from.isPlain() ? refitted(from) : from);
  }

  /** At the maximum of the plain model's likelihood. */
  static Hypothesis refitted(Hypothesis from) {
    return from.bands().size() == 1
        ? from.changed(band -> band.with(search(from).current()))
        : refitted(from, COARSE * from.assumptions().redundancy());
  }

  /** The same for several bands, to a tolerance in log evidence. */
  static Hypothesis refitted(Hypothesis from, double tolerance) {
    return at(
        from, Newton.maximumLikelihood(from.sets(), from.resolution(), tolerance), BandFit::with);
  }

  /**
   * The plain model's positions are biased once it is wrong. Least squares needs no prior on the
   * sources, and weights keep a strong one's error from pulling a weak one.
   */
  static Hypothesis placed(Hypothesis from) {
    if (from.isPlain() || from.count() == 0) {
      return from;
    }
    boolean weighted =
        from.hasSteeringError()
            && from.count() > 1
            && from.bands().stream().allMatch(band -> band.mismatch().hasWaveforms());
    Hypothesis placed = from;
    for (int round = 0; round < (weighted ? 2 : 1); round++) {
      List<ActiveSet> sets =
          weighted
              ? placed.bands().stream().map(band -> band.mismatch().subspaceFit(true)).toList()
              : placed.sets();
      placed =
          at(
              placed,
              Newton.leastSquares(sets, from.resolution(), COARSE * COARSE),
              (band, set) -> band.at(set.support()));
    }
    // Least squares can run off, with two sources that cancel.
    if (!(placed.score() > from.score() - Fault.penalty(1))) {
      return from;
    }
    // With the mismatch gone, the sources are the plain model's to judge again.
    return placed.isPlain() ? refitted(placed) : placed;
  }

  /**
   * Steering errors are white from sensor to sensor, whatever the noise is. Where they exceed it,
   * whitening the noise would magnify them.
   */
  static Hypothesis placedInSensorSpace(Hypothesis from) {
    BandFit band = from.bands().get(0);
    RowNoise rows = band.nuisance().rows();
    if (!from.hasSteeringError() || (rows.variances() == null && rows.correlation() == null)) {
      return from;
    }
    BandFit white =
        band.under(band.nuisance().withRows(rows.withVariances(null).withCorrelation(null)));
    ActiveSet placed =
        Newton.leastSquares(
                List.of(white.mismatch().subspaceFit(true)), from.resolution(), COARSE * COARSE)
            .get(0);
    return from.with(List.of(band.at(placed.support())));
  }

  /** With at least so many listed sources, whether or not they pay. */
  static Hypothesis filledUp(Hypothesis from, int least) {
    if (from.bands().get(0).posterior().support().listed() >= least) {
      return from;
    }
    if (from.bands().size() == 1) {
      BandFit band = from.bands().get(0);
      SearchOptions options = from.assumptions().options();
      return from.with(
          List.of(
              band.with(
                  new Search(band.problem(), options.withCounts(least, options.maxActive()), null)
                      .resumeFrom(band.set())
                      .finish())));
    }
    return filledUp(refitted(withStrongestPeak(from, Mismatch::error)), least);
  }

  /** A search of one band, from its sources. */
  static Search search(Hypothesis from) {
    BandFit band = from.bands().get(0);
    return new Search(band.problem(), from.assumptions().options(), from.assumptions().rival())
        .resumeFrom(band.set());
  }

  /**
   * With a source where the bands' generalized likelihood ratios (GLRT) for some error add up to
   * most.
   */
  static Hypothesis withStrongestPeak(Hypothesis from, Function<Mismatch, Matrix> part) {
    Grid grid = from.bands().get(0).problem().design().continuum().orElseThrow().grid();
    double[] gains = new double[grid.points()];
    double free = Math.max(2, from.rows() - from.count());
    for (BandFit band : from.bands()) {
      Problem problem = band.problem();
      Matrix error = part.apply(band.mismatch());
      double[] beams = problem.beams(error.scaled(1 / (error.norm() + Double.MIN_NORMAL)));
      double[] taken =
          from.count() == 0 ? new double[beams.length] : problem.beams(band.mismatch().basis());
      double[] powers = problem.powers();
      for (int point = 0; point < gains.length; point++) {
        double share =
            Math.min(
                1 - 1e-9,
                beams[point] / Math.max(LEAST_NEW * powers[point], powers[point] - taken[point]));
        if (share * free > 1) {
          gains[point] -=
              problem.snapshots()
                  * (Math.log(share * free)
                      + (free - 1) * Math.log((1 - share) * free / (free - 1)));
        }
      }
    }
    double[] position = grid.position(Ranking.largest(gains, 1, point -> true)[0]);
    return from.changed(band -> band.adding(position));
  }

  static Hypothesis at(
      Hypothesis from, List<ActiveSet> sets, BiFunction<BandFit, ActiveSet, BandFit> change) {
    return from.with(
        IntStream.range(0, sets.size())
            .mapToObj(i -> change.apply(from.bands().get(i), sets.get(i)))
            .toList());
  }
}

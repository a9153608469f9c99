package org.fbsbl.solver.wideband;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.function.Sigmoid;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.noise.RowNoise;

/**
 * Adds sources to a {@link BandFit} until the next is no more than noise would offer. The answer
 * stands only if what is left is white.
 *
 * @param doubt what else it allows for
 * @param dropsRows whether it may leave out a sensor that fits nothing
 */
record BandSearch(Doubt doubt, boolean dropsRows, double falseAlarm) {
  private static final int MOST_SOURCES = 10;
  private static final int CANDIDATES = 3;

  /** In log evidence. */
  private static final double COARSE = 0.3;

  /** In standard deviations. A white frame that fails this only loses some accuracy. */
  private static final double FAR_FROM_WHITE = 4.5;

  /**
   * Transforms that overlap are correlated by 1/6 with each neighbour, which raises second moments
   * by this share.
   */
  private static final double OVERLAP_BIAS = 2.0 / 36;

  /** A row's noise over the median row's, as for one band. */
  private static final double FAR = 5;

  /** Noise levels within this share of each other are equal. */
  private static final double EQUAL = 0.03;

  private static final int WEIGHINGS = 8;

  /** In log evidence, for the share of a diffuse field. */
  private static final double DIFFUSE_PRICE = 6;

  /** Of that share's logit. */
  private static final double[] LOGITS = {-4, 9};

  enum Doubt {
    NONE,
    /** The sensors' gains may be off, and their noise unequal. */
    SENSORS,
    /** A part of the noise may be diffuse. */
    FIELD
  }

  BandFit from(BandFit start) {
    BandFit fit = reshaped(start.relaxed(COARSE));
    for (int step = 0; step < 2 * MOST_SOURCES; step++) {
      Optional<BandFit> next = grown(fit);
      Optional<BandFit> cleaner = dropsRows ? withoutWorstRow(next.orElse(fit)) : Optional.empty();
      if (next.isEmpty() && cleaner.isEmpty()) {
        break;
      }
      BandFit before = fit;
      fit = pruned(reshaped(cleaner.or(() -> next).orElseThrow()));
      if (cleaner.isEmpty()
          && fit.count() <= before.count()
          && fit.evidence() < before.evidence() + 1) {
        break;
      }
    }
    return fit;
  }

  boolean isWhite(BandFit fit) {
    List<Leftover> leftovers = fit.leftovers(forgiving());
    // With one free row, forgiveness would leave nothing to test.
    return isUsual(fit, leftovers, Leftover::unevenness)
        && ((forgiving() && fit.count() + 1 < fit.rows())
            || isUsual(fit, leftovers, Leftover::coherence));
  }

  /** The share of the sources' power that misses the model, if it shows. */
  OptionalDouble modelError(BandFit fit) {
    List<Leftover> leftovers = fit.leftovers(true);
    return !forgiving() || isUsual(fit, leftovers, Leftover::coherence)
        ? OptionalDouble.empty()
        : leftovers.stream()
            .mapToDouble(leftover -> Math.max(1e-12, leftover.modelError()))
            .average();
  }

  private boolean forgiving() {
    return doubt == Doubt.SENSORS;
  }

  /**
   * Over all bands, and over the quarter with the most signal, which many bands of noise would
   * drown.
   */
  private static boolean isUsual(
      BandFit fit, List<Leftover> leftovers, Function<Leftover, Leftover.Deviation> statistic) {
    List<Leftover.Deviation> each =
        leftovers.stream()
            .sorted(Comparator.comparingDouble(Leftover::share))
            .map(statistic)
            .toList();
    return isUsual(fit, each) && isUsual(fit, each.subList(0, each.size() / 4));
  }

  private static boolean isUsual(BandFit fit, List<Leftover.Deviation> deviations) {
    Leftover.Deviation all =
        deviations.stream().reduce(Leftover.Deviation.NONE, Leftover.Deviation::plus);
    double redundancy = redundancy(fit);
    return all.value()
        <= all.mean() * (1 + (redundancy - 1) * OVERLAP_BIAS)
            + FAR_FROM_WHITE * Math.sqrt(redundancy * all.variance())
            + 1;
  }

  private Optional<BandFit> grown(BandFit fit) {
    if (fit.count() >= Math.min(MOST_SOURCES, fit.rows() - 1)) {
      return Optional.empty();
    }
    Grid grid = fit.setup().designs().array().grid();
    List<Leftover> leftovers = fit.leftovers(forgiving());
    double[] gains = new double[grid.points()];
    leftovers.forEach(leftover -> leftover.addGains(gains));
    return Arrays.stream(Ranking.largest(gains, CANDIDATES, point -> grid.isPeak(gains, point)))
        .mapToObj(grid::position)
        .map(position -> Map.entry(position, margin(fit, fit.surprise(leftovers, position))))
        .max(Map.Entry.comparingByValue())
        // The grid misses a part of each peak.
        .filter(best -> best.getValue() > 0.5)
        .map(best -> fit.with(List.of(best.getKey())).relaxed(COARSE))
        .filter(grown -> margin(grown, grown.surprise(fit.count(), forgiving())) > 1);
  }

  private BandFit pruned(BandFit fit) {
    for (int member = 0; member < fit.count(); member++) {
      if (fit.count() >= fit.rows() || margin(fit, fit.surprise(member, forgiving())) < 1) {
        return pruned(fit.without(member).relaxed(COARSE));
      }
    }
    return fit;
  }

  /**
   * A sum of surprises over what the best position reaches on noise, both as gains in log evidence.
   */
  private double margin(BandFit fit, double surprise) {
    double shape = Math.max(1, fit.sets().size() / redundancy(fit));
    double ratio = Math.max(1, surprise / fit.sets().size());
    return shape
        * (ratio - 1 - Math.log(ratio))
        / fit.setup().designs().typical().threshold(shape, Double.POSITIVE_INFINITY, falseAlarm);
  }

  private static Optional<BandFit> withoutWorstRow(BandFit fit) {
    RowNoise rows = fit.setup().rows();
    if (fit.rows() <= Screening.FEWEST_SENSORS
        || fit.rows() - fit.count() < 2
        || rows.correlation() != null
        || fit.setup().diffuse() > 0) {
      return Optional.empty();
    }
    double[] levels = rowLevels(fit, false);
    int worst = Ranking.largest(levels, 1, row -> true)[0];
    if (levels[worst] < FAR * (1 + scatter(fit)) * StatUtils.percentile(levels, 50)) {
      return Optional.empty();
    }
    BitSet dropped = (BitSet) rows.dropped().clone();
    dropped.set(rows.kept()[worst]);
    return Optional.of(BandFit.of(fit.setup().under(rows.withDropped(dropped), 0), List.of()));
  }

  private BandFit reshaped(BandFit fit) {
    if (fit.rows() - fit.count() < 2 || fit.setup().rows().correlation() != null) {
      return fit;
    }
    return switch (doubt) {
      case NONE -> fit;
      case SENSORS -> weighed(fit);
      case FIELD -> withBestField(fit);
    };
  }

  /** With each row weighted by its own noise. */
  private static BandFit weighed(BandFit start) {
    BandFit fit = start;
    for (int round = 0; round < WEIGHINGS; round++) {
      double[] levels = rowLevels(fit, true);
      if (Arrays.stream(levels)
          .allMatch(level -> Math.abs(Math.log(level)) < Math.max(EQUAL, scatter(start)))) {
        break;
      }
      RowNoise rows = fit.setup().rows();
      int[] kept = rows.kept();
      double[] variances = IntStream.range(0, rows.rows()).mapToDouble(rows::variance).toArray();
      IntStream.range(0, kept.length).forEach(i -> variances[kept[i]] *= Math.max(0.01, levels[i]));
      fit =
          BandFit.of(
              fit.setup()
                  .under(
                      rows.withVariances(
                          MathArrays.scale(1 / StatUtils.percentile(variances, 50), variances)),
                      0),
              fit.positions());
    }
    return fit == start ? fit : fit.relaxed(COARSE);
  }

  private static BandFit withBestField(BandFit fit) {
    DoubleFunction<BandFit> at =
        share -> BandFit.of(fit.setup().under(fit.setup().rows(), share), fit.positions());
    Sigmoid logistic = new Sigmoid();
    UnivariatePointValuePair best =
        new BrentOptimizer(1e-3, 0.03)
            .optimize(
                MaxEval.unlimited(),
                GoalType.MAXIMIZE,
                new SearchInterval(LOGITS[0], LOGITS[1]),
                new UnivariateObjectiveFunction(
                    logit -> at.apply(logistic.value(logit)).evidence()));
    BandFit white = at.apply(0);
    return (best.getValue() > white.evidence() + DIFFUSE_PRICE * redundancy(fit)
            ? at.apply(logistic.value(best.getPoint()))
            : white)
        .relaxed(COARSE);
  }

  private static double[] rowLevels(BandFit fit, boolean forgiving) {
    return MathArrays.scale(
        1.0 / fit.sets().size(),
        fit.leftovers(forgiving).stream()
            .map(Leftover::rowLevels)
            .reduce(MathArrays::ebeAdd)
            .orElseThrow());
  }

  /** How far chance takes one of those levels. */
  private static double scatter(BandFit fit) {
    return 3.5
        * Math.sqrt(
            redundancy(fit)
                / fit.setup().bands().stream().mapToInt(band -> band.y().columns()).sum());
  }

  private static double redundancy(BandFit fit) {
    return fit.setup().designs().array().redundancy();
  }
}

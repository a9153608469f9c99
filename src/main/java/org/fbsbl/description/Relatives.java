package org.fbsbl.description;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.model.array.Geometry;

/** Searches each family of a job's near relatives for the one that fits best. */
final class Relatives {
  /**
   * Units of length, a diameter for a radius, water and air, sound and light, and units of
   * frequency.
   */
  static final double[] USUAL_SCALES = {
    1e-3,
    1e-2,
    0.0254,
    0.1,
    0.5,
    2,
    10,
    100,
    343.0 / 1500,
    1500.0 / 343,
    299_792_458.0 / 343,
    343 / 299_792_458.0,
    1e3,
    1e6,
    1e9,
    1e-6,
    1e-9
  };

  /** For each family, about a fifth of a second. */
  private static final double MOST_WORK = 5e7;

  /** A simpler relative stands unless another has less than this share of its misfit. */
  private static final double AS_GOOD = 0.75;

  private static final int FINALISTS = 6;
  private static final int MOST_DELAYS = 300;
  private static final int ALL_ORDERS_UP_TO = 7;

  private final Likelihood whole;
  private final Likelihood thin;
  private final Reading written;
  private final int sensors;

  Relatives(Likelihood likelihood) {
    whole = likelihood;
    thin = likelihood.thinned();
    sensors = likelihood.sensors();
    written = Reading.asWritten(sensors);
  }

  /** The misfit that is left if one sensor is simply bad. */
  double misfitWithoutOne() {
    return sensors < 4
        ? 1
        : whole.misfit(best(IntStream.range(0, sensors).mapToObj(written::without), reading -> 0));
  }

  /**
   * From a tenth of a wavelength to a few for each sensor. Where many fit, as on a line, it is the
   * smallest usual one.
   */
  Reading scale() {
    double largest = Math.max(6, sensors);
    List<Reading> usual =
        Arrays.stream(USUAL_SCALES)
            .filter(
                scale ->
                    scale * whole.aperture() > Geometry.LEAST_APERTURE
                        && scale * whole.aperture() < 4 * largest)
            .sorted()
            .mapToObj(written::scaled)
            .toList();
    Reading free =
        best(
            DoubleStream.iterate(
                    0.05, size -> size < largest, size -> size + Math.min(0.15 * size, 0.2))
                .mapToObj(size -> written.scaled(size / whole.aperture())),
            whole::occam,
            whole::strictMisfit);
    for (double step = 0.05; step > 0.002; step /= 2) {
      free =
          Collections.min(
              List.of(
                  free,
                  free.scaled(free.scale() * (1 + step)),
                  free.scaled(free.scale() / (1 + step))),
              Comparator.comparingDouble(whole::strictMisfit));
    }
    double bar = whole.strictMisfit(free) / AS_GOOD;
    double scale = free.scale();
    return usual.stream()
        .filter(
            one -> Math.abs(Math.log(one.scale() / scale)) < 0.03 || whole.strictMisfit(one) < bar)
        .findFirst()
        .orElse(free);
  }

  /** The usual ways to count sensors, all orders of a few, and then swap after swap. */
  Reading order() {
    Reading best =
        best(
            Stream.concat(
                Stream.concat(swaps(written), countings()),
                sensors <= ALL_ORDERS_UP_TO ? orders(written, 0) : Stream.empty()),
            this::price);
    for (int round = 0; round < sensors && thin.work() < 5 * MOST_WORK; round++) {
      Reading next = best(Stream.concat(Stream.of(best), swaps(best)), this::price);
      if (next.equals(best)) {
        break;
      }
      best = next;
    }
    return best;
  }

  /**
   * A frame's lags are its wave's and the channels' own, so each direction implies some delays.
   * Those that come nearest to a few whole samples are tried, and then moved by fractions.
   *
   * @param lags of a few frames, in samples
   * @param paths for each direction, by how many samples each sensor is early
   */
  Reading delays(double sampleS, List<double[]> lags, List<double[]> paths) {
    Map<List<Long>, Double> doubts = new HashMap<>();
    for (double[] frame : lags) {
      for (double[] early : paths) {
        double[] implied = MathArrays.ebeAdd(frame, early);
        double origin =
            Arrays.stream(implied)
                .boxed()
                .max(
                    Comparator.comparingLong(
                        one ->
                            Arrays.stream(implied)
                                .filter(other -> Math.abs(other - one) < 0.5)
                                .count()))
                .orElseThrow();
        double doubt =
            Arrays.stream(implied)
                .map(
                    delay ->
                        Math.abs(delay - origin) < 0.5
                            ? Math.abs(delay - origin)
                            : 0.5 + Math.abs(Math.IEEEremainder(delay - origin, 1)))
                .sum();
        doubts.merge(
            Arrays.stream(implied).mapToObj(delay -> Math.round(delay - origin)).toList(),
            doubt,
            Math::min);
      }
    }
    Reading best =
        best(
            doubts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .limit(MOST_DELAYS)
                .map(
                    entry ->
                        new Reading(
                            written.order(),
                            1,
                            entry.getKey().stream()
                                .mapToDouble(samples -> (double) samples * sampleS)
                                .toArray())),
            this::price);
    best = nudged(best, sampleS);
    Reading fine = nudged(nudged(nudged(best, sampleS / 2), sampleS / 4), sampleS / 8);
    return whole.misfit(fine) < AS_GOOD * whole.misfit(best) ? fine : best;
  }

  /**
   * In log evidence: about the logarithm of how many relatives are as near. Neighbours change
   * places most often.
   */
  double price(Reading reading) {
    boolean counted =
        reading.moved() > 3
            && countings().anyMatch(one -> Arrays.equals(one.order(), reading.order()));
    return (counted
            ? 3
            : 0.75 * (double) reading.moved() * Math.log(sensors)
                + 0.3
                    * Math.log1p(
                        IntStream.range(0, sensors)
                            .map(n -> Math.abs(reading.order()[n] - n))
                            .sum()))
        + 3 * (double) reading.delayed()
        + (reading.scale() == 1 ? 0 : 3);
  }

  /** Another single swap that fits as well, as the mirror image of one does on a ring. */
  Optional<Reading> twin(Reading ordered) {
    return ordered.moved() != 2 || sensors < 3
        ? Optional.empty()
        : Optional.of(
                best(
                    swaps(written).filter(other -> !Arrays.equals(other.order(), ordered.order())),
                    this::price))
            .filter(other -> AS_GOOD * whole.misfit(other) < whole.misfit(ordered));
  }

  private Reading nudged(Reading start, double seconds) {
    Reading best = start;
    for (int n = 0; n < sensors; n++) {
      double delay = best.delaysS()[n];
      if (delay != 0) {
        best =
            Collections.min(
                List.of(best, best.delaying(delay + seconds, n), best.delaying(delay - seconds, n)),
                Comparator.comparingDouble(whole::misfit));
      }
    }
    return best;
  }

  private Stream<int[]> pairs() {
    return IntStream.range(0, sensors)
        .boxed()
        .flatMap(
            apart ->
                IntStream.range(0, sensors - apart - 1)
                    .mapToObj(n -> new int[] {n, n + apart + 1}));
  }

  private Stream<Reading> swaps(Reading from) {
    return pairs().map(pair -> from.swapping(pair[0], pair[1]));
  }

  private Stream<Reading> orders(Reading from, int fixed) {
    return fixed == sensors
        ? Stream.of(from)
        : IntStream.range(fixed, sensors)
            .boxed()
            .flatMap(n -> orders(from.swapping(fixed, n), fixed + 1));
  }

  /** By columns for rows, with every other row or every pair backwards, and from another start. */
  private Stream<Reading> countings() {
    Stream<IntUnaryOperator> grids =
        IntStream.range(2, sensors)
            .filter(width -> sensors % width == 0)
            .boxed()
            .flatMap(
                width ->
                    Stream.of(
                        n -> n % width * (sensors / width) + n / width,
                        n -> n / width % 2 == 0 ? n : n + width - 1 - 2 * (n % width),
                        n -> n + width - 1 - 2 * (n % width)));
    Stream<IntUnaryOperator> turns =
        IntStream.range(1, sensors).mapToObj(shift -> n -> (n + shift) % sensors);
    return Stream.of(grids, turns, Stream.<IntUnaryOperator>of(n -> sensors - 1 - n))
        .flatMap(all -> all)
        .map(row -> written.inOrder(IntStream.range(0, sensors).map(row).toArray()));
  }

  private Reading best(Stream<Reading> readings, ToDoubleFunction<Reading> price) {
    return best(readings, price, whole::misfit);
  }

  /**
   * As many as the work allows are tried roughly, and the best few in full. A price also counts as
   * a share of the stakes, as no fit is exact.
   */
  private Reading best(
      Stream<Reading> readings, ToDoubleFunction<Reading> price, ToDoubleFunction<Reading> exact) {
    double limit = thin.work() + MOST_WORK;
    double stakes = Math.min(30, Math.max(1, whole.stakes()));
    Map<Reading, Double> rough = new LinkedHashMap<>();
    readings
        .takeWhile(reading -> thin.work() < limit)
        .forEachOrdered(
            reading ->
                rough.put(
                    reading,
                    Math.log(thin.roughMisfit(reading))
                        + price.applyAsDouble(reading) / stakes / 4));
    return rough.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .limit(FINALISTS)
        .map(
            entry ->
                Map.entry(
                    entry.getKey(),
                    Math.log(exact.applyAsDouble(entry.getKey()))
                        + price.applyAsDouble(entry.getKey()) / stakes))
        .min(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }
}

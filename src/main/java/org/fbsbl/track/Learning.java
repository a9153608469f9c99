package org.fbsbl.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** Fits a sequence's dynamics and rates to its tracks. */
final class Learning {
  /**
   * Of a factor's extent: the speed for a step that is first allowed for, and the largest floor.
   */
  private static final double WIDE = 0.05;

  /** So many detections tell the errors. */
  private static final int SAMPLE = 240;

  /** In log likelihood, what a larger error must gain. */
  private static final double GAIN = 0.5;

  /** A source that takes turns is heard again within so many frames. */
  private static final int TURNS = Association.PATIENCE;

  private Learning() {}

  /**
   * Without tracks, all that sources move from frame to frame may as well be error. But sources
   * that take turns lie far closer to one of the next few frames, and then neither err nor move so
   * much.
   */
  static TrackScore guessed(Space space, List<Epoch> epochs) {
    List<Dynamics> dynamics = new ArrayList<>();
    List<Detection[]> next = neighbours(space, epochs, 1);
    List<Detection[]> soon = neighbours(space, epochs, TURNS);
    for (int f = 0; f < space.factors().size(); f++) {
      Factor factor = space.factors().get(f);
      double[] steps = squaredOffsets(factor, f, next);
      // The nearest of n errors is up to n times as small as one.
      double[] returns = MathArrays.scale(TURNS, squaredOffsets(factor, f, soon));
      boolean takesTurns = StatUtils.sum(steps) > 3 * TURNS * StatUtils.sum(returns);
      double[] floors =
          Arrays.stream(takesTurns ? returns : steps)
              .map(floor -> Math.min(wide(factor), floor))
              .toArray();
      double error = error(epochs, f, floors);
      dynamics.add(Dynamics.of(factor, error, takesTurns ? error : wide(factor), 1, floors));
    }
    return new TrackScore(epochs, dynamics, Rates.guessed(epochs));
  }

  /** For each axis, the median. */
  private static double[] squaredOffsets(Factor factor, int f, List<Detection[]> pairs) {
    List<double[]> offsets =
        pairs.stream()
            .map(
                pair -> factor.offset(pair[0].fixes()[f].position(), pair[1].fixes()[f].position()))
            .toList();
    return IntStream.range(0, factor.names().size())
        .mapToDouble(
            axis -> median(offsets.stream().mapToDouble(offset -> offset[axis] * offset[axis])))
        .toArray();
  }

  static TrackScore from(TrackScore last, List<Chain> tracks) {
    List<List<Chain>> sample = sample(tracks);
    List<Dynamics> dynamics = new ArrayList<>();
    for (int f = 0; f < last.dynamics().size(); f++) {
      int own = f;
      Dynamics fit =
          withBestErrors(
              last.dynamics().get(f),
              error(last.epochs(), f, new double[1]),
              other -> logLikelihood(last, sample, own, other));
      double fastest =
          tracks.stream()
              .mapToDouble(
                  track ->
                      track.links().stream()
                          .mapToDouble(link -> link.banks()[own].squaredSpeed())
                          .average()
                          .orElseThrow())
              .max()
              .orElse(fit.speed());
      dynamics.add(
          Dynamics.of(
              fit.factor(),
              error(last.epochs(), f, fit.floors()),
              4 * fastest, // To turn round changes a velocity by twice itself.
              fit.inflation(),
              fit.floors()));
    }
    return new TrackScore(last.epochs(), dynamics, Rates.learned(last.epochs(), tracks));
  }

  /**
   * Real error bars are too narrow by a factor, or lack an error that does not shrink with the
   * noise.
   */
  private static Dynamics withBestErrors(
      Dynamics start, double typical, ToDoubleFunction<Dynamics> likelihood) {
    Dynamics best = start;
    for (int axis = 0; axis < start.floors().length; axis++) {
      Dynamics from = best;
      int own = axis;
      best =
          from.withFloor(
              axis,
              climb(
                  from.floors()[axis],
                  typical / 30,
                  wide(start.factor()),
                  4,
                  floor -> likelihood.applyAsDouble(from.withFloor(own, floor))));
    }
    Dynamics from = best;
    return from.withInflation(
        climb(
            from.inflation(),
            1,
            Double.MAX_VALUE,
            2,
            factor -> likelihood.applyAsDouble(from.withInflation(factor))));
  }

  /** By a ratio, and then by its root. A larger error must gain enough. */
  private static double climb(
      double start, double least, double most, double ratio, DoubleUnaryOperator likelihood) {
    double best = Math.max(least, start);
    double height = likelihood.applyAsDouble(best);
    for (double step : new double[] {1 / ratio, ratio, 1 / Math.sqrt(ratio), Math.sqrt(ratio)}) {
      for (double next = best * step; next >= 0.99 * least && next <= most; next *= step) {
        double value = likelihood.applyAsDouble(next);
        if (!(value > height + (step > 1 ? GAIN : 0))) {
          break;
        }
        best = next;
        height = value;
      }
    }
    return best;
  }

  private static double logLikelihood(
      TrackScore score, List<List<Chain>> sample, int f, Dynamics dynamics) {
    double sum = 0;
    for (List<Chain> links : sample) {
      FilterBank bank = null;
      for (Chain link : links) {
        double time = score.epochs().get(link.frame()).time();
        Factor.Fix fix = score.detection(link.frame(), link.index()).fixes()[f];
        bank = bank == null ? FilterBank.start(dynamics, time, fix) : bank.updated(time, fix);
        sum += Math.log(bank.likelihood());
      }
    }
    return sum;
  }

  /** The middle of each track, in proportion to its length. */
  private static List<List<Chain>> sample(List<Chain> tracks) {
    double share = Math.min(1, SAMPLE / tracks.stream().mapToDouble(Chain::length).sum());
    return tracks.stream()
        .map(
            track -> {
              int length = Math.min(track.length(), Math.max(8, (int) (share * track.length())));
              return track
                  .links()
                  .subList((track.length() - length) / 2, (track.length() + length) / 2);
            })
        .toList();
  }

  /** Some detections, each with the nearest of the next few frames. */
  private static List<Detection[]> neighbours(Space space, List<Epoch> epochs, int frames) {
    List<Detection[]> pairs = new ArrayList<>();
    for (int t = 1; t < epochs.size(); t += 1 + epochs.size() / SAMPLE) {
      for (Detection one : epochs.get(t - 1).detections()) {
        epochs.subList(t, Math.min(epochs.size(), t + frames)).stream()
            .flatMap(epoch -> epoch.detections().stream())
            .min(Comparator.comparingDouble(other -> apart(space, one, other)))
            .ifPresent(other -> pairs.add(new Detection[] {one, other}));
      }
    }
    return pairs;
  }

  private static double apart(Space space, Detection one, Detection other) {
    double sum = 0;
    for (int f = 0; f < space.factors().size(); f++) {
      Factor factor = space.factors().get(f);
      sum +=
          StatUtils.sumSq(factor.offset(one.fixes()[f].position(), other.fixes()[f].position()))
              / wide(factor);
    }
    return sum;
  }

  /** The typical variance of a detection. */
  private static double error(List<Epoch> epochs, int f, double[] floors) {
    return StatUtils.min(floors)
        + median(
            epochs.stream()
                .flatMap(epoch -> epoch.detections().stream())
                .limit(SAMPLE)
                .mapToDouble(found -> StatUtils.min(found.fixes()[f].variances())));
  }

  private static double wide(Factor factor) {
    return Math.pow(WIDE * factor.extent(), 2);
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
  }
}

package org.fbsbl.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fbsbl.solver.manifold.Interval;

/**
 * Estimates that are drawn around known courses, with misses and clutter, and what the tracker
 * makes of them.
 */
record Sighted(Space space, double deviation, double detection, double clutter) {
  static final Factor.Names AZIMUTH = new Factor.Names("doa_deg", "doa_std_deg", "doa_rate");
  static final Space RING = new Space(List.of(new Axis(AZIMUTH, new Interval(-180, 180, true))));
  static final Space SKY =
      new Space(
          List.of(
              new Sphere(
                  AZIMUTH,
                  new Factor.Names("elevation_deg", "elevation_std_deg", "elevation_rate"),
                  new Interval(-180, 180, true),
                  new Interval(-90, 90, false))));

  /**
   * @param frames each with its true azimuths and elevations
   * @param coverage of the 95% intervals, where a track is within the cut-off of a source
   */
  record Result(
      List<Follower.Followed<double[][]>> frames, double ownOspa, double ospa, double coverage) {
    long tracks() {
      return frames.stream()
          .flatMap(frame -> frame.points().stream())
          .mapToLong(Follower.Point::track)
          .distinct()
          .count();
    }

    List<Follower.Point> track(long number) {
      return frames.stream()
          .flatMap(frame -> frame.points().stream())
          .filter(point -> point.track() == number)
          .toList();
    }
  }

  /**
   * A course gives a source's coordinates at a time, or none while it is silent. Steps are uneven,
   * and 1 on average.
   */
  Result follow(long seed, int count, List<DoubleFunction<double[]>> courses) {
    Random random = new Random(seed);
    Follower<double[][]> follower = new Follower<>(space);
    List<Follower.Followed<double[][]>> frames = new ArrayList<>();
    double time = 0;
    double own = 0;
    for (int frame = 0; frame < count; frame++) {
      double now = time;
      List<double[]> truth =
          courses.stream()
              .map(course -> course.apply(now))
              .filter(place -> place.length > 0)
              .toList();
      List<double[]> seen = sight(truth, random);
      own +=
          space.ospaDeg(
                  seen.stream()
                      .map(
                          place ->
                              Arrays.stream(place)
                                  .mapToObj(value -> new Factor.Course(value, 0, 0))
                                  .toList())
                      .toList(),
                  lists(truth))
              / count;
      double[][] deviations =
          lists(
              seen.stream()
                  .map(
                      place ->
                          place.length == 1
                              ? new double[] {deviation}
                              : new double[] {
                                Math.min(103.9, deviation / Math.cos(Math.toRadians(place[1]))),
                                deviation
                              })
                  .toList());
      frames.addAll(
          follower.add(
              lists(truth),
              new Epoch(
                  time,
                  space.detections(
                      lists(seen), deviations, new double[seen.size()], new double[0]))));
      time += random.nextDouble(0.3, 1.7);
    }
    frames.addAll(follower.finish());
    return new Result(
        frames,
        own,
        frames.stream()
            .mapToDouble(
                frame ->
                    space.ospaDeg(
                        frame.points().stream().map(Follower.Point::courses).toList(),
                        frame.frame()))
            .average()
            .orElseThrow(),
        coverage(frames));
  }

  private List<double[]> sight(List<double[]> truth, Random random) {
    Factor factor = space.factors().get(0);
    int axes = factor.names().size();
    List<double[]> seen = new ArrayList<>();
    for (double[] place : truth) {
      if (random.nextDouble() < detection) {
        double[] error =
            DoubleStream.generate(() -> deviation * random.nextGaussian()).limit(axes).toArray();
        double[] position = factor.moved(factor.read(place, new double[axes]).position(), error);
        seen.add(
            factor.write(new Factor.Fix(position, new double[axes]), new double[axes]).stream()
                .mapToDouble(Factor.Course::value)
                .toArray());
      }
    }
    for (double left = clutter + Math.log(random.nextDouble());
        left > 0;
        left += Math.log(random.nextDouble())) {
      seen.add(
          Arrays.copyOf(
              new double[] {
                random.nextDouble(-180, 180), Math.toDegrees(Math.asin(random.nextDouble(-1, 1)))
              },
              axes));
    }
    Collections.shuffle(seen, random);
    return seen;
  }

  private double[][] lists(List<double[]> places) {
    return IntStream.range(0, space.names().size())
        .mapToObj(axis -> places.stream().mapToDouble(place -> place[axis]).toArray())
        .toArray(double[][]::new);
  }

  private double coverage(List<Follower.Followed<double[][]>> frames) {
    DoubleStream.Builder hits = DoubleStream.builder();
    for (Follower.Followed<double[][]> frame : frames) {
      for (int k = 0; k < frame.frame()[0].length; k++) {
        int source = k;
        double[] truth = Arrays.stream(frame.frame()).mapToDouble(list -> list[source]).toArray();
        ToDoubleFunction<List<Factor.Course>> error =
            courses -> space.ospaDeg(List.of(courses), lists(List.of(truth)));
        frame.points().stream()
            .map(Follower.Point::courses)
            .min(Comparator.comparingDouble(error))
            .filter(courses -> error.applyAsDouble(courses) < 5)
            .ifPresent(
                courses ->
                    IntStream.range(0, truth.length)
                        .forEach(
                            i ->
                                hits.add(
                                    Math.abs(
                                                Math.IEEEremainder(
                                                    truth[i] - courses.get(i).value(), 360))
                                            < 1.96 * courses.get(i).deviation()
                                        ? 1
                                        : 0)));
      }
    }
    return hits.build().average().orElse(Double.NaN);
  }
}

package org.fbsbl.track;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the tracks of a stretch of frames: passes in turn forwards and backwards, each under what
 * the last one taught.
 */
final class Tracker {
  private static final int MOST_PASSES = 8;

  /** The share of the tracked detections that may still change when the passes end. */
  private static final double SETTLED = 0.002;

  private final TrackScore score;
  private final double step;
  private final List<Chain> tracks;

  Tracker(Space space, List<Epoch> given) {
    step = typicalStep(given);
    List<Epoch> epochs =
        given.stream()
            .map(
                epoch -> new Epoch((epoch.time() - given.get(0).time()) / step, epoch.detections()))
            .toList();
    TrackScore current = Learning.guessed(space, epochs);
    List<Chain> chains = List.of();
    List<Chain> found = List.of();
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      List<Chain> before = found;
      chains = Association.pass(current, pass % 2 == 0, chains);
      found = chains.stream().filter(current::isTrack).toList();
      TrackScore learned = Learning.from(current, found);
      chains = chains.stream().map(chain -> learned.along(chain.links())).toList();
      current = learned;
      if (pass > 0
          && found.size() == before.size()
          && Math.abs(detections(found) - detections(before)) <= SETTLED * detections(found)) {
        break;
      }
    }
    score = current;
    tracks = chains.stream().filter(score::isTrack).toList();
  }

  /** In the order of their starts. */
  List<Trajectory> trajectories() {
    return tracks.stream()
        .map(this::bothWays)
        .sorted(
            Comparator.comparingInt((Trajectory track) -> track.detections().get(0).frame())
                .thenComparingInt(track -> track.detections().get(0).index()))
        .toList();
  }

  private Trajectory bothWays(Chain track) {
    List<Chain> one = track.links();
    List<Chain> other = score.along(reversed(one)).links();
    boolean forwards = one.get(0).frame() < track.frame();
    return new Trajectory(score, step, forwards ? one : other, reversed(forwards ? other : one));
  }

  private static List<Chain> reversed(List<Chain> links) {
    List<Chain> reversed = new ArrayList<>(links);
    Collections.reverse(reversed);
    return reversed;
  }

  private static int detections(List<Chain> tracks) {
    return tracks.stream().mapToInt(Chain::length).sum();
  }

  private static double typicalStep(List<Epoch> epochs) {
    double[] steps =
        IntStream.range(1, epochs.size())
            .mapToDouble(t -> epochs.get(t).time() - epochs.get(t - 1).time())
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    return steps.length == 0 ? 1 : steps[steps.length / 2];
  }
}

package org.fbsbl.solver.wideband;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.solver.adaptive.SearchOptions;
import org.fbsbl.solver.core.Ranking;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Wideband;

/**
 * Counts the sources of a {@link Mixture} on the grid. In a room a further one always gains far
 * more than noise would, so each is held against the first.
 */
final class MixtureOrder {
  private static final int MOST_SOURCES = 8;

  /**
   * Of the first source's gain. In simulated rooms, the echoes of walls mostly stay below this, and
   * talkers above.
   */
  private static final double MINOR = 0.09;

  /**
   * Gain for each patch. A diffuse field, which the background fits only roughly, stays below it.
   */
  private static final double FAINT = 0.02;

  /** In log likelihood. Few patches of noise gain g more than this with a chance below e^−g. */
  private static final double LEAST_GAIN = 10.4;

  /** An echo gains less than this share of what its source does. */
  private static final double ECHO = 0.4;

  /** Reverberation blurs a source over this share of the narrowest lobe, and at least over 10°. */
  private static final double BLUR = 0.33;

  private static final double LEAST_BLUR = Math.toRadians(10);

  /** The floor and the ceiling mirror a source at its own azimuth, to within this. */
  private static final double SAME_AZIMUTH = Math.toRadians(12);

  private final Wideband array;
  private final Grid grid;
  private final Mixture mixture;
  private final double[] blur;
  private final double leastGain;
  private final List<Integer> points = new ArrayList<>();
  private final List<Double> gains = new ArrayList<>();
  private final List<Double> profits = new ArrayList<>();

  MixtureOrder(BandDesigns designs, Mixture mixture, SearchOptions options) {
    array = designs.array();
    grid = array.grid();
    this.mixture = mixture;
    leastGain = LEAST_GAIN - Math.log(options.falseAlarm());
    blur = designs.sharpest().resolution();
    Arrays.setAll(
        blur,
        i -> i < array.angles() ? Math.max(LEAST_BLUR, BLUR * blur[i]) : Double.POSITIVE_INFINITY);
    List<double[]> positions = grid.positions();
    for (boolean won = true;
        won
            && (points.size() < options.minActive()
                || (points.size() < MOST_SOURCES && options.steps().take())); ) {
      won = addOne(positions, points.size() < options.minActive());
    }
  }

  /** In the order of the mixture. */
  List<double[]> positions() {
    return points.stream().map(grid::position).toList();
  }

  /**
   * Whether a member is only a stronger one's echo, or its blur. It is fitted, which keeps it from
   * pulling its source, but not listed.
   */
  boolean isEcho(int member, List<double[]> positions) {
    double[] own = positions.get(member);
    return IntStream.range(0, member)
        .anyMatch(
            other -> {
              double[] parent = positions.get(other);
              boolean mirrored =
                  array.angles() == 2
                      && Math.abs(Math.IEEEremainder(own[0] - parent[0], 2 * Math.PI))
                              * Math.cos(own[1])
                          < SAME_AZIMUTH * Math.cos(parent[1]);
              return apart(parent, own) < 1
                  || ((mirrored || apart(parent, own) < 1.5)
                      && gains.get(member) < ECHO * gains.get(other));
            });
  }

  /** What a member gained when it joined, less what it had to. */
  double logEvidence(int member) {
    return profits.get(member);
  }

  private boolean addOne(List<double[]> positions, boolean certain) {
    double[] promises = mixture.promises(grid.points());
    int[] best =
        Ranking.largest(
            promises,
            1,
            point ->
                points.stream()
                    .allMatch(taken -> apart(positions.get(taken), positions.get(point)) > 1));
    if (best.length == 0) {
      return false;
    }
    double likelihood = mixture.likelihood();
    points.add(best[0]);
    mixture.add(mixture.votesAt(best[0]));
    IntStream.range(0, points.size()).forEach(this::step);
    mixture.balance();
    double gain = mixture.likelihood() - likelihood;
    double penalty =
        Math.max(
            leastGain,
            gains.isEmpty() ? FAINT * mixture.totalWeight() : MINOR * Collections.max(gains));
    if (certain || gain > penalty) {
      gains.add(gain);
      profits.add(gain - penalty);
      return true;
    }
    points.remove(points.size() - 1);
    mixture.removeLast();
    return false;
  }

  /** Moves a member to the best point beside it. */
  private void step(int member) {
    for (int point : grid.neighbours(points.get(member))) {
      double[] votes = mixture.votesAt(point);
      if (mixture.gainOfMoving(member, votes) > 0) {
        points.set(member, point);
        mixture.move(member, votes);
      }
    }
  }

  private double apart(double[] one, double[] other) {
    return Continuum.lobes(grid.domain().offset(one, other), blur);
  }
}

package org.fbsbl.sensing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.model.channel.ChannelModel;
import org.fbsbl.model.channel.Multipath;
import org.fbsbl.model.channel.Subcarriers;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Goal;

/**
 * The paths of a radio channel, in the conventions of model.type: channel.
 *
 * <p>Immutable and safe to share between threads. Use one for all frames. A wrong argument throws
 * {@link IllegalArgumentException}.
 */
public final class ChannelEstimator {
  private final Subcarriers output;
  private final double[] delayRange;
  private final ChannelModel model;
  private final Fbsbl solver;

  /** powerDb is the unbiased power. */
  public record Arrival(double delayS, double delayStdS, double powerDb) {}

  /** The paths, strongest first, and their sum as output frequencies × antennas. */
  public record Channel(List<Arrival> paths, Matrix response) {}

  private ChannelEstimator(
      Subcarriers measured, Subcarriers output, double[] delayRange, Fbsbl solver) {
    this.output = output;
    this.delayRange = delayRange;
    this.solver = solver;
    model = ChannelModel.of(measured, output, delayRange, Gridding.SEARCH, WeightStructure.NONE);
  }

  /**
   * For the frequencies of the rows. It aims at the least error, over the unambiguous delays round
   * zero.
   */
  public static ChannelEstimator of(double... frequenciesHz) {
    Subcarriers measured = subcarriers(frequenciesHz);
    double period = measured.unambiguousDelay();
    return new ChannelEstimator(
        measured,
        measured,
        new double[] {-period / 2, period / 2},
        Fbsbl.defaults().withGoal(Goal.RECONSTRUCT));
  }

  public ChannelEstimator withDelayRange(double fromS, double toS) {
    return new ChannelEstimator(model.measured(), output, new double[] {fromS, toS}, solver);
  }

  /** Where the response is wanted. */
  public ChannelEstimator withOutputFrequencies(double... frequenciesHz) {
    return new ChannelEstimator(model.measured(), subcarriers(frequenciesHz), delayRange, solver);
  }

  /** For other settings of the adaptive schedule. */
  public ChannelEstimator withSolver(Fbsbl other) {
    DirectionFinder.require(
        other.algorithm() == Algorithm.ADAPTIVE, "only the adaptive schedule leaves the grid");
    return new ChannelEstimator(model.measured(), output, delayRange, other);
  }

  /** From subcarriers × antennas. */
  public Channel estimate(Matrix y) {
    Multipath found = model.interpret(solver.solve(model.dictionary(), y));
    Arrivals arrivals = found.arrivals();
    return new Channel(
        IntStream.range(0, arrivals.locations().size())
            .mapToObj(
                k ->
                    new Arrival(
                        arrivals.locations().get(k).position()[0],
                        arrivals.locations().get(k).deviations()[0],
                        arrivals.unbiasedPowersDb()[k]))
            .toList(),
        found.channel());
  }

  private static Subcarriers subcarriers(double[] frequenciesHz) {
    DirectionFinder.require(
        frequenciesHz.length > 0 && Arrays.stream(frequenciesHz).allMatch(Double::isFinite),
        "the frequencies must be one or more finite numbers");
    return new Subcarriers(frequenciesHz.clone());
  }
}

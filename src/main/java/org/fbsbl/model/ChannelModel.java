package org.fbsbl.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Manifold;

/**
 * The paths of a radio channel, from its response at some subcarriers.
 *
 * @param output the response at the frequencies where the channel is wanted
 */
public record ChannelModel(Sampling sampling, Manifold output, Dictionary dictionary)
    implements Model {
  public static ChannelModel of(
      Subcarriers measured,
      Subcarriers output,
      double[] delayRange,
      Sampling.Request grid,
      int clusterTaps,
      Correlations correlations) {
    double[] both =
        DoubleStream.concat(
                Arrays.stream(measured.frequenciesHz()), Arrays.stream(output.frequenciesHz()))
            .toArray();
    Sampling sampling =
        Sampling.of(
            measured.manifold(),
            new Subcarriers(both).manifold(),
            delayRange[0],
            delayRange[1],
            grid,
            8,
            clusterTaps);
    return new ChannelModel(
        sampling, output.manifold(), correlations.applyTo(sampling.dictionary()));
  }

  @Override
  public Dictionary dictionaryFor(Frame frame) {
    return dictionary;
  }

  @Override
  public Recovery.Paths interpret(Estimate estimate) {
    Limits.require(
        "the number of channel values",
        (double) output.rows() * estimate.snapshots(),
        Limits.FRAME_VALUES);
    Taps taps = Taps.of(sampling, estimate);
    return new Recovery.Paths(
        taps, output.responses(taps.positions()).times(taps.amplitudes()), rmsDelaySpread(taps));
  }

  @Override
  public List<String> warnings() {
    return sampling.aliases(1).stream()
        .map(
            pair ->
                String.format(
                    Locale.ROOT,
                    "the subcarriers alias: they cannot tell a delay of %.4g s from %.4g s. Narrow"
                        + " model.delay_range_s.",
                    pair[0],
                    pair[1]))
        .toList();
  }

  /** The power-weighted standard deviation of the delays. */
  private double rmsDelaySpread(Taps taps) {
    double total = 0;
    double first = 0;
    double second = 0;
    for (int i = 0; i < taps.positions().length; i++) {
      double weight = Math.pow(10, (taps.powersDb()[i] - taps.powersDb()[0]) / 10);
      double delay = sampling.grid().offset(taps.positions()[0], taps.positions()[i]);
      total += weight;
      first += weight * delay;
      second += weight * delay * delay;
    }
    return total > 0 ? Math.sqrt(Math.max(0, second / total - Math.pow(first / total, 2))) : 0;
  }
}

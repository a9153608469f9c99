package org.fbsbl.model.channel;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.fbsbl.chart.Chart;
import org.fbsbl.config.Limits;
import org.fbsbl.model.Alias;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Beamformer;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Model;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.Terms;
import org.fbsbl.model.Transposition;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.track.Axis;
import org.fbsbl.track.Factor;
import org.fbsbl.track.Space;

/**
 * The paths of a radio channel, from its response at some subcarriers.
 *
 * @param output the response at the frequencies where the channel is wanted
 */
public record ChannelModel(
    Subcarriers measured, Continuum continuum, Manifold output, Dictionary dictionary)
    implements Model {
  private static final double NANOSECONDS = 1e9;
  static final Quantity DELAY =
      new Quantity("delay_s", "delay (ns)", NANOSECONDS, true, ChannelScene.TRUE_DELAY);

  static final List<ResultColumn> COLUMNS =
      List.of(
          ResultColumn.list("delay_s", Multipath.class, paths -> paths.arrivals().coordinates(0)),
          ResultColumn.list(
              "delay_std_s", Multipath.class, paths -> paths.arrivals().deviations(0)),
          new ResultColumn(
              "rms_delay_spread_s",
              ResultColumn.Type.NUMBER,
              frame -> ((Multipath) frame.recovery()).rmsDelaySpread()),
          ResultColumn.list("h_re", Multipath.class, paths -> paths.channel().rowMajorRe()),
          ResultColumn.list("h_im", Multipath.class, paths -> paths.channel().rowMajorIm()));

  public static ChannelModel of(
      Subcarriers measured,
      Subcarriers output,
      double[] delayRange,
      Gridding gridding,
      WeightStructure correlations) {
    // The range wraps only if the channel repeats at every frequency, measured or asked for.
    double[] both =
        DoubleStream.concat(
                Arrays.stream(measured.frequenciesHz()), Arrays.stream(output.frequenciesHz()))
            .toArray();
    Interval range = Gridding.range(new Subcarriers(both).manifold(), delayRange[0], delayRange[1]);
    Continuum continuum = gridding.sample(measured.manifold(), range, 8);
    return new ChannelModel(
        measured,
        continuum,
        output.manifold(),
        correlations.applyTo(Dictionary.sampling(continuum)));
  }

  @Override
  public Dictionary dictionaryFor(Frame frame) {
    return dictionary;
  }

  @Override
  public OptionalInt rows() {
    return OptionalInt.of(dictionary.rows());
  }

  @Override
  public Multipath interpret(Estimate estimate) {
    Limits.require(
        "the number of channel values",
        (double) output.rows() * estimate.snapshots(),
        Limits.FRAME_VALUES);
    Arrivals arrivals = Arrivals.of(continuum, estimate);
    return new Multipath.ByDelay(
        arrivals, output.responses(arrivals.positions()).times(arrivals.amplitudes()));
  }

  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.withAmplitudes(COLUMNS);
  }

  @Override
  public Space space() {
    return new Space(
        List.of(
            new Axis(
                new Factor.Names("delay_s", "delay_std_s", "delay_rate"),
                (Interval) continuum.domain())));
  }

  @Override
  public List<Quantity> quantities() {
    return List.of(DELAY);
  }

  @Override
  public List<Chart> charts(String title, Frame frame, Function<String, double[]> estimate) {
    double[] delays =
        Arrays.stream(estimate.apply("delay_s")).map(delay -> NANOSECONDS * delay).toArray();
    return List.of(
        new Chart(
            title,
            Chart.Axis.linear("delay (ns)"),
            Chart.Axis.linear("power (dB)"),
            new Beamformer(continuum.manifold(), frame)
                .withEstimates(
                    "delay profile",
                    continuum.grid(),
                    delay -> NANOSECONDS * delay[0],
                    delays,
                    ResultColumn.powersDb(estimate))));
  }

  @Override
  public Terms terms() {
    return new Terms("subcarrier", "antenna");
  }

  @Override
  public List<Mistake> mistakes() {
    return List.of(
        new Transposition(this),
        new FftOrder(measured, continuum.grid()),
        new MirroredDelays(dictionary));
  }

  @Override
  public List<String> warnings() {
    return Alias.find(continuum, 1).stream()
        .map(
            alias ->
                String.format(
                    Locale.ROOT,
                    "the subcarriers alias: they cannot tell a delay of %.4g s from %.4g s. Narrow"
                        + " model.delay_range_s.",
                    alias.one()[0],
                    alias.other()[0]))
        .toList();
  }
}

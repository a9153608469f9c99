package org.fbsbl.model.channel;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.model.FaultKeys;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SceneKeys;
import org.fbsbl.solver.Goal;

/** The keys of {@code type: channel}. */
public final class ChannelType implements ModelType {
  @Override
  public String name() {
    return "channel";
  }

  @Override
  public List<String> keys() {
    return List.of(
        "frequencies_hz",
        "output_frequencies_hz",
        "delay_range_s",
        "cluster_taps",
        "grid_points",
        "refine");
  }

  @Override
  public Goal usualGoal() {
    return Goal.RECONSTRUCT;
  }

  @Override
  public Model read(ModelKeys keys) {
    Section section = keys.section();
    Subcarriers measured = SubcarrierKeys.read(section, "frequencies_hz", keys.files());
    Subcarriers output = output(section, keys.files(), measured);
    double period = measured.unambiguousDelay();
    double[] range =
        section.get("delay_range_s", Value::range, new double[] {-period / 2, period / 2});
    int taps = section.get("cluster_taps", Value::count, 1);
    ChannelModel model =
        ChannelModel.of(measured, output, range, keys.gridding(taps), keys.correlations(taps));
    section.note("grid_points", model.continuum().grid().points());
    return model;
  }

  @Override
  public Set<String> sweepable() {
    return Set.of("snr_db", "antennas", "clusters", "paths", "cluster_spread_s", "decay_db");
  }

  @Override
  public Function<Section, Scene> scenes(DataFiles files, long seed) {
    return section -> {
      section.allowing(
          "type",
          FaultKeys.SECTION,
          "snr_db",
          "frequencies_hz",
          "output_frequencies_hz",
          "antennas",
          "clusters",
          "paths",
          "delay_range_s",
          "cluster_spread_s",
          "decay_db");
      Subcarriers measured = SubcarrierKeys.read(section, "frequencies_hz", files);
      Subcarriers output = output(section, files, measured);
      double[] range =
          section.get(
              "delay_range_s", Value::range, new double[] {0, 0.4 * measured.unambiguousDelay()});
      ChannelScene.Clusters clusters =
          new ChannelScene.Clusters(
              section.required("clusters", value -> (int) value.whole(1, 1000)),
              section.get("paths", value -> (int) value.whole(1, 1000), 1),
              range[0],
              range[1],
              section.get("cluster_spread_s", Value::number, (range[1] - range[0]) / 20),
              section.get("decay_db", Value::number, 10.0));
      int antennas =
          SceneKeys.columns(
              section,
              "antennas",
              Math.max(measured.frequenciesHz().length, output.frequenciesHz().length));
      return new ChannelScene(
          measured.manifold(),
          output.manifold(),
          antennas,
          clusters,
          section.required("snr_db", Value::number));
    };
  }

  private static Subcarriers output(Section section, DataFiles files, Subcarriers measured) {
    return section.has("output_frequencies_hz")
        ? SubcarrierKeys.read(section, "output_frequencies_hz", files)
        : measured;
  }
}

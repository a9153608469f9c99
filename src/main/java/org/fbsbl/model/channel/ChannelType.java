package org.fbsbl.model.channel;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.model.FrequencyKeys;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SceneKeys;
import org.fbsbl.model.array.Survey;
import org.fbsbl.model.trouble.FaultKeys;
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
        "refine",
        "array");
  }

  @Override
  public Goal usualGoal() {
    return Goal.RECONSTRUCT;
  }

  @Override
  public Model read(ModelKeys keys) {
    Section section = keys.section();
    Subcarriers measured =
        new Subcarriers(FrequencyKeys.read(section, "frequencies_hz", keys.files()));
    Subcarriers output = output(section, keys.files(), measured);
    double period = measured.unambiguousDelay();
    double[] range =
        section.get("delay_range_s", Value::range, new double[] {-period / 2, period / 2});
    int taps = section.get("cluster_taps", Value::count, 1);
    ChannelModel model =
        ChannelModel.of(measured, output, range, keys.gridding(taps), keys.correlations(taps));
    section.note("grid_points", model.continuum().grid().points());
    if (!section.has("array")) {
      return model;
    }
    if (!model.continuum().refined()) {
      throw new UsageException(
          "model.array: an array needs the adaptive schedule of fbsbl, off the grid");
    }
    section.refuse("with an array", "cluster_taps", "block_correlation", "snapshot_correlation");
    return MimoModel.of(model, survey(section, keys.files()));
  }

  private static Survey survey(Section section, DataFiles files) {
    Section array = section.section("array").allowing(Survey.KEYS, List.of());
    return array.checked("", () -> Survey.read(array, files));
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
          "array",
          "clusters",
          "paths",
          "delay_range_s",
          "cluster_spread_s",
          "decay_db",
          "delay_step_s");
      Subcarriers measured = new Subcarriers(FrequencyKeys.read(section, "frequencies_hz", files));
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
              section.get("decay_db", Value::number, 10.0),
              section.optional("delay_step_s", Value::number).orElse(null));
      double snrDb = section.required("snr_db", Value::number);
      if (section.has("array")) {
        section.refuse("as array is given", "antennas");
        return new ChannelScene(
            measured.manifold(),
            output.manifold(),
            new ChannelScene.Steered(survey(section, files)),
            clusters,
            snrDb);
      }
      int antennas =
          SceneKeys.columns(
              section,
              "antennas",
              Math.max(measured.frequenciesHz().length, output.frequenciesHz().length));
      return new ChannelScene(measured.manifold(), output.manifold(), antennas, clusters, snrDb);
    };
  }

  private static Subcarriers output(Section section, DataFiles files, Subcarriers measured) {
    return section.has("output_frequencies_hz")
        ? new Subcarriers(FrequencyKeys.read(section, "output_frequencies_hz", files))
        : measured;
  }
}

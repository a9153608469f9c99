package org.fbsbl.job;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Limits;
import org.fbsbl.model.SensorArray;
import org.fbsbl.model.Subcarriers;
import org.fbsbl.simulate.ArrayScene;
import org.fbsbl.simulate.ChannelScene;
import org.fbsbl.simulate.GaussianScene;
import org.fbsbl.simulate.Scene;
import org.fbsbl.solver.Grid;

/** The {@code scene} keys of a scenario file. */
final class SceneSection {
  /** The keys at which a list is a sweep. */
  static final Set<String> SWEEPABLE =
      Set.of(
          "snr_db",
          "snapshots",
          "rows",
          "columns",
          "block_size",
          "active_blocks",
          "spread_db",
          "block_correlation",
          "snapshot_correlation",
          "sensors",
          "spacing_wavelengths",
          "jitter_deg",
          "grid_points",
          "coherent",
          "antennas",
          "clusters",
          "paths",
          "cluster_spread_s",
          "decay_db");

  private final DataFiles files;
  private final long seed;
  private final Map<List<Integer>, Matrix> dictionaries = new HashMap<>();

  SceneSection(DataFiles files, long seed) {
    this.files = files;
    this.seed = seed;
  }

  Scene read(Section section) {
    String type =
        section.required("type", value -> value.oneOf(List.of("linear", "doa", "channel")));
    return section.checked(
        "",
        () ->
            switch (type) {
              case "linear" -> linear(section);
              case "doa" -> doa(section);
              default -> channel(section);
            });
  }

  private Scene linear(Section section) {
    section.allowing(
        "type",
        "snr_db",
        "rows",
        "columns",
        "complex",
        "block_size",
        "active_blocks",
        "snapshots",
        "spread_db",
        "block_correlation",
        "snapshot_correlation");
    int rows = section.required("rows", Value::count);
    int columns = section.get("columns", Value::count, 2 * rows);
    boolean complex = section.get("complex", Value::flag, false);
    Limits.requireDictionary(rows, columns, complex);
    GaussianScene.Weights weights =
        new GaussianScene.Weights(
            section.required("active_blocks", value -> (int) value.whole(0, columns)),
            snapshots(section, "snapshots", Math.max(rows, columns)),
            section.get("spread_db", Value::number, 0.0),
            correlation(section, "block_correlation"),
            correlation(section, "snapshot_correlation"));
    Matrix phi =
        dictionaries.computeIfAbsent(
            List.of(rows, columns), size -> GaussianScene.dictionary(rows, columns, complex, seed));
    return new GaussianScene(
        phi,
        section.get("block_size", Value::count, 1),
        weights,
        section.required("snr_db", Value::number));
  }

  private Scene doa(Section section) {
    section.allowing(
        ArraySection.keysWith(
            "type",
            "snr_db",
            "angles_deg",
            "jitter_deg",
            "grid_points",
            "snapshots",
            "snapshot_correlation",
            "coherent"));
    SensorArray array = ArraySection.read(section, files);
    Optional<Grid> grid = section.optional("grid_points", Value::count).map(array::fullGrid);
    ArrayScene.Signals signals =
        new ArrayScene.Signals(
            snapshots(section, "snapshots", array.manifold().rows()),
            correlation(section, "snapshot_correlation"),
            section.get("coherent", Value::flag, false));
    return new ArrayScene(
        array,
        section.required("angles_deg", Value::numbers),
        section.get("jitter_deg", Value::number, 0.0),
        grid.orElse(null),
        signals,
        section.required("snr_db", Value::number));
  }

  private Scene channel(Section section) {
    section.allowing(
        "type",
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
    Subcarriers output =
        section.has("output_frequencies_hz")
            ? SubcarrierKeys.read(section, "output_frequencies_hz", files)
            : measured;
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
        snapshots(
            section,
            "antennas",
            Math.max(measured.frequenciesHz().length, output.frequenciesHz().length));
    return new ChannelScene(
        measured.manifold(),
        output.manifold(),
        antennas,
        clusters,
        section.required("snr_db", Value::number));
  }

  private static int snapshots(Section section, String key, int rows) {
    return section.get(key, value -> (int) value.whole(1, Limits.FRAME_VALUES / rows), 1);
  }

  private static double correlation(Section section, String key) {
    double beta = section.get(key, Value::number, 0.0);
    if (Math.abs(beta) >= 1) {
      throw section.require(key).expected("an AR(1) coefficient between -1 and 1");
    }
    return beta;
  }
}

package org.fbsbl.model.doa;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.model.FaultKeys;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SceneKeys;
import org.fbsbl.solver.manifold.Grid;

/** The keys of {@code type: doa}. */
public final class DoaType implements ModelType {
  @Override
  public String name() {
    return "doa";
  }

  @Override
  public List<String> keys() {
    return Stream.concat(ArrayKeys.KEYS.stream(), Stream.of("range_deg", "grid_points", "refine"))
        .toList();
  }

  @Override
  public Model read(ModelKeys keys) {
    Section section = keys.section();
    SensorArray array = ArrayKeys.read(section, keys.files());
    double[] range =
        section.get("range_deg", Value::range, new double[] {-array.limitDeg(), array.limitDeg()});
    DoaModel model = DoaModel.of(array, range[0], range[1], keys.gridding(1), keys.correlations(1));
    section.note("grid_points", model.continuum().grid().points());
    return model;
  }

  @Override
  public Set<String> sweepable() {
    return Set.of(
        "snr_db",
        "sensors",
        "spacing_wavelengths",
        "jitter_deg",
        "grid_points",
        "snapshots",
        "snapshot_correlation",
        "coherent");
  }

  @Override
  public Function<Section, Scene> scenes(DataFiles files, long seed) {
    return section -> {
      section.allowing(
          ArrayKeys.KEYS,
          List.of(
              "type",
              FaultKeys.SECTION,
              "snr_db",
              "angles_deg",
              "powers_db",
              "jitter_deg",
              "grid_points",
              "snapshots",
              "snapshot_correlation",
              "coherent"));
      SensorArray array = ArrayKeys.read(section, files);
      Optional<Grid> grid = section.optional("grid_points", Value::count).map(array::fullGrid);
      ArrayScene.Signals signals =
          new ArrayScene.Signals(
              SceneKeys.columns(section, "snapshots", array.manifold().rows()),
              SceneKeys.correlation(section, "snapshot_correlation"),
              section.get("coherent", Value::flag, false));
      double[] angles = section.required("angles_deg", Value::numbers);
      return new ArrayScene(
          array,
          angles,
          section.has("powers_db")
              ? section.required("powers_db", Value::numbers)
              : new double[angles.length],
          section.get("jitter_deg", Value::number, 0.0),
          grid.orElse(null),
          signals,
          section.required("snr_db", Value::number));
    };
  }
}

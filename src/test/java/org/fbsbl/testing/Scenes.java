package org.fbsbl.testing;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Scenario;
import org.fbsbl.model.Scene;

/** Scenes from the text of a scenario file, without Spark. */
public final class Scenes {
  private Scenes() {}

  /**
   * @param sceneYaml what stands under {@code scene:}, as a block or in braces, without sweeps
   * @param seed the scenario's, which fixes what all frames share
   */
  public static Scene of(String sceneYaml, long seed) {
    String yaml = "output: unused\nframes: 1\nseed: " + seed + "\nscene:\n" + sceneYaml.indent(2);
    DataFiles files = new DataFiles(new Storage(new Configuration()), table -> Map.of());
    List<Scenario.Point> points =
        Scenario.read(Yaml.parse(yaml, "scenario.yaml", Storage.workingFolder(), List.of()), files)
            .points();
    if (points.size() != 1) {
      throw new IllegalArgumentException("expected one scene, but got a sweep of " + points.size());
    }
    return points.get(0).scene();
  }
}

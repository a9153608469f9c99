package org.fbsbl.model;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.solver.Goal;

/**
 * One value of {@code model.type}: its keys in job and scenario files. A line in
 * META-INF/services/org.fbsbl.model.ModelType registers it.
 */
public interface ModelType {
  String name();

  /** Its keys under {@code model}, beside those that every model has. */
  List<String> keys();

  Model read(ModelKeys keys);

  default Goal usualGoal() {
    return Goal.DETECT;
  }

  /** The keys under {@code scene} at which a list is a sweep. */
  default Set<String> sweepable() {
    return Set.of();
  }

  /** Reads the scenes of one scenario, which may share what is drawn from its seed. */
  default Function<Section, Scene> scenes(DataFiles files, long seed) {
    throw new UsageException("scene.type: " + name() + " cannot be simulated");
  }
}

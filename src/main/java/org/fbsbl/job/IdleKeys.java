package org.fbsbl.job;

import org.fbsbl.config.Section;
import org.fbsbl.model.Model;

/**
 * The keys of {@code solver} that a model makes idle. Those that releases have accepted are warned
 * of, not refused.
 */
final class IdleKeys {
  private IdleKeys() {}

  static void warn(Section solver, Section modelKeys, Model model) {
    boolean wideband = model.listening().filter(listening -> !listening.narrowband()).isPresent();
    if (wideband && says(solver, "goal", "reconstruct")) {
      solver.warn("goal", "has no effect, as a wideband model lists only what it detects");
    }
    if (wideband && modelKeys.has("manifold") && says(solver, "noise", "diffuse")) {
      solver.warn("noise", "has no effect, as a wideband manifold does not tell a diffuse field");
    }
    if (says(modelKeys, "diagonal", "ignore") && solver.has("noise_variance")) {
      throw solver.require("noise_variance").error("model.diagonal: ignore leaves out the noise");
    }
    if (says(modelKeys, "block_size", "learn") && solver.has("max_active")) {
      solver.warn("max_active", "turns model.block_size: learn off, as it counts single weights");
    }
  }

  private static boolean says(Section section, String key, String word) {
    return section.peek(key).filter(value -> value.is(word)).isPresent();
  }
}

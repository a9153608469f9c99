package org.fbsbl.job;

import org.fbsbl.config.Section;
import org.fbsbl.model.Model;

/**
 * The keys of {@code solver} that a model makes idle. Releases have accepted them, so they are
 * warned of, not refused.
 */
final class IdleKeys {
  private IdleKeys() {}

  static void warn(Section solver, Section modelKeys, Model model) {
    boolean wideband = model.listening().filter(listening -> !listening.narrowband()).isPresent();
    if (says(solver, "goal", "reconstruct") && (wideband || modelKeys.has("array"))) {
      solver.warn(
          "goal",
          "has no effect, as "
              + (wideband ? "a wideband model" : "a channel with an array")
              + " lists only what it detects");
    }
    if (says(modelKeys, "block_size", "learn") && solver.has("max_active")) {
      solver.warn("max_active", "turns model.block_size: learn off, as it counts single weights");
    }
  }

  private static boolean says(Section section, String key, String word) {
    return section.peek(key).filter(value -> value.is(word)).isPresent();
  }
}

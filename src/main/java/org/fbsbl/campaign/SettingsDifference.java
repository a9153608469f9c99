package org.fbsbl.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.fbsbl.job.Job;
import org.jspecify.annotations.Nullable;

/** Where a job would give other results than those in its output folder. */
final class SettingsDifference {
  private SettingsDifference() {}

  /**
   * One line for each key of the model and the solver that differs. A file counts by its numbers.
   */
  static List<String> between(RunRecord earlier, Job job) {
    Map<String, String> before = flatten(earlier.settings(), earlier.digests());
    Map<String, String> now = flatten(job.settings(), job.digests());
    return Stream.concat(before.keySet().stream(), now.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(before.get(key), now.get(key)))
        .map(key -> key + " was " + brief(before.get(key)) + ", and is now " + brief(now.get(key)))
        .toList();
  }

  private static Map<String, String> flatten(JsonNode settings, Map<String, String> digests) {
    Map<String, String> values = RunRecord.flatten(settings);
    values.keySet().removeIf(key -> !key.startsWith("model.") && !key.startsWith("solver."));
    digests.keySet().forEach(key -> values.remove(key.replaceAll("(?s)\\[.*", "")));
    values.putAll(digests);
    return values;
  }

  private static String brief(@Nullable String value) {
    return value == null ? "not set" : value.length() > 40 ? value.substring(0, 40) + "…" : value;
  }
}

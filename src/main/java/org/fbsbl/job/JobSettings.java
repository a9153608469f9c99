package org.fbsbl.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job means, as an output folder records it.
 *
 * @param values every setting, with the defaults filled in
 * @param digests for each key that names a file, a hash of the numbers in it
 */
public record JobSettings(JsonNode values, Map<String, String> digests) {
  /** What a version that lacked a key did, where that is not the key's default. */
  private static final Map<String, String> IMPLIED = Map.of("solver.noise", "white");

  /** The settings that have a value, by their full keys such as solver.prior.c. */
  public Map<String, String> byKey() {
    return flatten(values);
  }

  public String input() {
    return values.path("input").asText();
  }

  /**
   * One line for each key in which this job would give other results than an earlier one. A key
   * that the earlier one did not know is no difference while it is among the {@code defaulted}, or
   * says what that one did.
   */
  List<String> differencesFrom(JobSettings earlier, Set<String> defaulted) {
    Map<String, String> before = earlier.deciding();
    Map<String, String> now = deciding();
    return Stream.concat(before.keySet().stream(), now.keySet().stream())
        .distinct()
        .filter(key -> before.containsKey(key) || !defaulted.contains(key))
        .filter(key -> !Objects.equals(before.getOrDefault(key, IMPLIED.get(key)), now.get(key)))
        .map(key -> key + " was " + brief(before.get(key)) + ", and is now " + brief(now.get(key)))
        .toList();
  }

  /** The keys that decide a frame's result. A file counts by its numbers, not by its name. */
  private Map<String, String> deciding() {
    Map<String, String> deciding = byKey();
    deciding
        .keySet()
        .removeIf(
            key ->
                Stream.of("model.", "solver.", Framing.SECTION + ".", ArrayLayout.SECTION + ".")
                    .noneMatch(key::startsWith));
    digests.keySet().forEach(key -> deciding.remove(key.replaceAll("(?s)\\[.*", "")));
    deciding.putAll(digests);
    return deciding;
  }

  private static Map<String, String> flatten(JsonNode section) {
    Map<String, String> flat = new LinkedHashMap<>();
    section
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode value = section.get(name);
              if (value.isObject()) {
                flatten(value).forEach((key, text) -> flat.put(name + "." + key, text));
              } else if (!value.isNull()) {
                flat.put(name, value.isArray() ? value.toString() : value.asText());
              }
            });
    return flat;
  }

  private static String brief(@Nullable String value) {
    return value == null ? "not set" : value.length() > 40 ? value.substring(0, 40) + "…" : value;
  }
}

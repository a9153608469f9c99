package org.fbsbl.campaign.input;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.hadoop.fs.FileStatus;

/**
 * What earlier runs learned of remote array files, which must be downloaded to be opened. It is a
 * cache: one that does not fit is ignored.
 */
public final class Catalog {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The schema is in Spark's JSON. */
  record Entry(long bytes, long modified, String schema, long frames, long frameBytes) {}

  private record Stored(String key, Map<String, Entry> files) {}

  private final Stored earlier;
  private final Map<String, Entry> seen = new ConcurrentSkipListMap<>();

  /** The key holds all that the entries depend on, but their files. */
  public Catalog(String key, Optional<JsonNode> stored) {
    earlier =
        stored
            .flatMap(Catalog::parse)
            .filter(one -> key.equals(one.key()) && one.files() != null)
            .orElse(new Stored(key, Map.of()));
  }

  public static Catalog none() {
    return new Catalog("", Optional.empty());
  }

  /** As JSON; empty if the stored one still holds. */
  public Optional<String> update() {
    return seen.equals(earlier.files())
        ? Optional.empty()
        : Optional.of(JSON.valueToTree(new Stored(earlier.key(), seen)).toString());
  }

  Optional<Entry> find(String name, FileStatus file) {
    return Optional.ofNullable(seen.getOrDefault(name, earlier.files().get(name)))
        .filter(
            entry ->
                entry.bytes() == file.getLen() && entry.modified() == file.getModificationTime());
  }

  void put(String name, Entry entry) {
    seen.put(name, entry);
  }

  private static Optional<Stored> parse(JsonNode json) {
    try {
      return Optional.of(JSON.treeToValue(json, Stored.class));
    } catch (JacksonException damaged) {
      return Optional.empty();
    }
  }
}

package org.fbsbl.config;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;

/**
 * One mapping of a job file. It notes every value that it gives out, defaults too, for run.json.
 */
public final class Section {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String prefix;
  private final Map<String, Value> values = new LinkedHashMap<>();
  private final List<Value> overrides;
  private final ObjectNode resolved;
  private final Remarks remarks;

  /** What all sections of a file have noticed. */
  private record Remarks(Set<String> defaulted, List<String> warnings) {}

  /** {@code overrides} are the values of --set, whose keys are full names. */
  Section(Optional<Value> mapping, List<Value> overrides) {
    this(
        "",
        mapping,
        overrides,
        JSON.createObjectNode(),
        new Remarks(new TreeSet<>(), new ArrayList<>()));
  }

  private Section(
      String prefix,
      Optional<Value> mapping,
      List<Value> overrides,
      ObjectNode resolved,
      Remarks remarks) {
    this.remarks = remarks;
    this.prefix = prefix;
    this.overrides = overrides;
    this.resolved = resolved;
    mapping.ifPresent(this::addEntries);
    for (Value override : overrides) {
      if (override.key().startsWith(prefix) && override.key().indexOf('.', prefix.length()) < 0) {
        values.put(override.key().substring(prefix.length()), override);
      }
    }
  }

  private void addEntries(Value mapping) {
    if (!(mapping.node() instanceof MappingNode node)) {
      throw mapping.expected("keys with values, such as {key: value}");
    }
    for (NodeTuple entry : node.getValue()) {
      String key = new Value(mapping.key(), entry.getKeyNode(), mapping.base()).text();
      Value value = new Value(prefix + key, entry.getValueNode(), mapping.base());
      if (values.put(key, value) != null) {
        throw value.error("the key is given twice");
      }
    }
  }

  /** This section with one value changed. */
  public Section with(String key, Value value) {
    Section changed = new Section(prefix, Optional.empty(), overrides, resolved, remarks);
    changed.values.putAll(values);
    changed.values.put(key, value);
    return changed;
  }

  /** Refuses every other key. */
  public Section allowing(String... known) {
    for (String key : keys()) {
      if (!List.of(known).contains(key)) {
        throw new UsageException(
            "unknown key " + prefix + key + ". " + Spelling.suggest(key, List.of(known)));
      }
    }
    return this;
  }

  public Section allowing(List<String> some, List<String> more) {
    return allowing(Stream.concat(some.stream(), more.stream()).distinct().toArray(String[]::new));
  }

  /** Refuses keys that are known, but would have no effect. */
  public void refuse(String reason, String... keys) {
    for (String key : keys) {
      if (has(key)) {
        throw new UsageException(prefix + key + " would be ignored " + reason + "; remove it");
      }
    }
  }

  /** A key as a message names it, such as solver.prior.c. */
  public String nameOf(String key) {
    return prefix + key;
  }

  public boolean has(String key) {
    return find(key).isPresent() || !overridesBelow(key).isEmpty();
  }

  /** A value that is not noted; follow it with {@link #note}. */
  public Optional<Value> peek(String key) {
    List<Value> below = overridesBelow(key);
    if (!below.isEmpty()) {
      throw new UsageException(
          "unknown key " + below.get(0).key() + ": " + prefix + key + " has no keys of its own");
    }
    return find(key);
  }

  /** Whether a key holds keys of its own. */
  public boolean isSection(String key) {
    return find(key).filter(Value::isMapping).isPresent() || !overridesBelow(key).isEmpty();
  }

  public Value require(String key) {
    return peek(key).orElseThrow(() -> new UsageException(prefix + key + " is missing"));
  }

  public <T> T required(String key, Function<Value, T> reader) {
    return note(key, reader.apply(require(key)));
  }

  public <T> T get(String key, Function<Value, T> reader, T fallback) {
    T value = peek(key).map(reader).orElse(fallback);
    if (Objects.deepEquals(value, fallback)) {
      remarks.defaulted().add(prefix + key);
    }
    return note(key, value);
  }

  public <T> Optional<T> optional(String key, Function<Value, T> reader) {
    resolved.putNull(key);
    return peek(key).map(reader).map(value -> note(key, value));
  }

  public Section section(String key) {
    ObjectNode notes =
        resolved.get(key) instanceof ObjectNode earlier ? earlier : resolved.putObject(key);
    return new Section(prefix + key + ".", find(key), overrides, notes, remarks);
  }

  public <T> T note(String key, T value) {
    resolved.set(key, JSON.valueToTree(value instanceof Path path ? Storage.show(path) : value));
    return value;
  }

  /** Runs code that checks its own arguments, and puts the key before its complaint. */
  public <T> T checked(String key, Supplier<T> construction) {
    try {
      return construction.get();
    } catch (UsageException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new UsageException((prefix + key).replaceAll("\\.$", "") + ": " + e.getMessage(), e);
    }
  }

  /** Everything given out so far. */
  public ObjectNode resolved() {
    return resolved;
  }

  /** The full keys, of the whole file, whose value so far was their default. */
  public Set<String> defaulted() {
    return remarks.defaulted();
  }

  /** For a key that is idle, but that a release has accepted. */
  public void warn(String key, String doubt) {
    remarks.warnings().add(prefix + key + " " + doubt);
  }

  public List<String> warnings() {
    return List.copyOf(remarks.warnings());
  }

  /** The keys that are set, in their order. */
  public Set<String> keys() {
    Set<String> keys = new LinkedHashSet<>(values.keySet());
    for (Value override : overrides) {
      if (override.key().startsWith(prefix)) {
        keys.add(override.key().substring(prefix.length()).split("\\.", -1)[0]);
      }
    }
    return keys;
  }

  private Optional<Value> find(String key) {
    return Optional.ofNullable(values.get(key)).filter(value -> !value.isNull());
  }

  private List<Value> overridesBelow(String key) {
    return overrides.stream()
        .filter(override -> override.key().startsWith(prefix + key + "."))
        .toList();
  }
}

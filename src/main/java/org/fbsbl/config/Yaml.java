package org.fbsbl.config;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.fbsbl.format.Text;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** Opens a job or scenario file, with the overrides of --set on top. */
public final class Yaml {
  private static final int MAX_BYTES = 1 << 22;

  /** Text copied from a web page has no-break spaces, which YAML takes for letters. */
  private static final Pattern LAYOUT_SPACE = Pattern.compile("(?m)^[ \u00A0]++|:\u00A0++");

  private Yaml() {}

  public static Section read(Storage storage, Path file, List<String> overrides) {
    try {
      return parse(
          Text.decode(storage.readBytes(file, MAX_BYTES)),
          Storage.show(file),
          file.getParent(),
          overrides);
    } catch (IOException e) {
      throw Storage.unreadable(file, e);
    }
  }

  /** {@code label} names the text in errors, and its relative paths start from {@code base}. */
  public static Section parse(String text, String label, Path base, List<String> overrides) {
    Optional<Value> root = compose(text, label).map(node -> new Value(label, node, base));
    List<Value> all = new ArrayList<>();
    if (root.isPresent() && root.get().node() instanceof MappingNode keys) {
      // A full key, such as model.speed_m_s, counts as --set does, so that advice can be pasted at
      // the end.
      Map<Boolean, List<NodeTuple>> byDot =
          keys.getValue().stream()
              .collect(
                  Collectors.partitioningBy(
                      entry ->
                          entry.getKeyNode() instanceof ScalarNode key
                              && key.getValue().contains(".")));
      keys.setValue(byDot.getOrDefault(false, List.of()));
      byDot
          .getOrDefault(true, List.of())
          .forEach(
              entry ->
                  all.add(
                      new Value(
                          ((ScalarNode) entry.getKeyNode()).getValue(),
                          entry.getValueNode(),
                          base)));
    }
    overrides.forEach(assignment -> all.add(override(assignment)));
    return new Section(root, all);
  }

  /**
   * A value is YAML only if it looks like a list, a mapping or a quote, so that paths need no care.
   */
  private static Value override(String assignment) {
    String[] parts = assignment.split("=", 2);
    if (parts.length != 2 || parts[0].isBlank()) {
      throw new UsageException(
          "--set " + assignment + ": expected key=value, such as solver.max_active=3");
    }
    String text = parts[1].strip();
    Node node =
        text.matches("(?s)\\[.*]|\\{.*}|\".*\"|'.*'")
            ? compose(text, "--set " + parts[0]).orElseThrow()
            : new ScalarNode(Tag.STR, text, ScalarStyle.PLAIN);
    return new Value(parts[0].strip(), node, Storage.workingFolder());
  }

  private static Optional<Node> compose(String text, String label) {
    String spaced =
        LAYOUT_SPACE.matcher(text).replaceAll(found -> found.group().replace('\u00A0', ' '));
    // JSON may be indented by tabs, which YAML allows nowhere.
    String yaml = spaced.stripLeading().startsWith("{") ? spaced.replace('\t', ' ') : spaced;
    try {
      return new Compose(
              LoadSettings.builder().setLabel(label).setCodePointLimit(MAX_BYTES).build())
          .composeString(yaml);
    } catch (YamlEngineException e) {
      throw new UsageException(label + " is not valid YAML: " + e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw new UsageException(label + " is nested too deeply", e);
    }
  }
}

package org.fbsbl.config;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * One value of a job file. Scalars stay text until they are asked for, so a folder named 007 keeps
 * its name.
 *
 * @param key its full name, such as solver.prior.c
 * @param base the folder that a relative path in it starts from
 */
public record Value(String key, Node node, Path base) {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  public boolean isNumber() {
    return node instanceof ScalarNode && NUMBER.matcher(text()).matches();
  }

  public boolean is(String word) {
    return node instanceof ScalarNode && text().equalsIgnoreCase(word);
  }

  boolean isNull() {
    return node instanceof ScalarNode scalar
        && scalar.isPlain()
        && (is("") || is("~") || is("null"));
  }

  public String text() {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().strip();
    }
    throw expected("a single value");
  }

  public double number() {
    if (!isNumber() || Double.isInfinite(Double.parseDouble(text()))) {
      throw expected("a number, such as 0.5 or 1e-4");
    }
    return Double.parseDouble(text());
  }

  public double numberOrInfinity() {
    return is(".inf") || is("+.inf") || is("inf") ? Double.POSITIVE_INFINITY : number();
  }

  public double positive() {
    if (number() <= 0) {
      throw expected("a number above 0");
    }
    return number();
  }

  public long whole(long least, long most) {
    double number = isNumber() ? number() : Double.NaN;
    if (number != Math.rint(number) || number < least || number > most) {
      throw expected(String.format(Locale.ROOT, "a whole number from %d to %,d", least, most));
    }
    return (long) number;
  }

  public int count() {
    return (int) whole(1, Limits.FRAME_VALUES);
  }

  public boolean flag() {
    return List.of("true", "yes", "on")
        .contains(oneOf(List.of("true", "false", "yes", "no", "on", "off")));
  }

  /** One of some lower-case words, in any letter case. */
  public String oneOf(List<String> words) {
    return words.stream()
        .filter(this::is)
        .findFirst()
        .orElseThrow(() -> expected("one of " + String.join(", ", words)));
  }

  public Path path() {
    return Storage.resolve(base, text());
  }

  /** The items of a list; a single value counts as a list of one. */
  public List<Value> items() {
    return node instanceof SequenceNode list
        ? list.getValue().stream().map(item -> new Value(key, item, base)).toList()
        : List.of(this);
  }

  public double[] numbers() {
    return items().stream().mapToDouble(Value::number).toArray();
  }

  /** [low, high]. */
  public double[] range() {
    double[] ends = numbers();
    if (ends.length != 2 || ends[0] >= ends[1]) {
      throw expected("two rising numbers, [low, high]");
    }
    return ends;
  }

  public UsageException expected(String what) {
    String actual =
        node instanceof ScalarNode
            ? "'" + text() + "'"
            : isList() ? "a list of " + items().size() : "a set of keys";
    return error("expected " + what + ", but got " + actual);
  }

  public UsageException error(String message) {
    return new UsageException(key + ": " + message);
  }
}

package org.fbsbl.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.Scene;
import org.fbsbl.model.trouble.FaultKeys;

/**
 * A scenario file, checked: one scene for each combination of the values that it sweeps.
 *
 * @param frames how many for each combination
 */
public record Scenario(
    Path output, long seed, long frames, List<Point> points, ObjectNode settings) {
  private static final int MAX_POINTS = 10_000;

  /** One combination: its scene, and each swept key's value as a Long, a Double or a Boolean. */
  public record Point(Scene scene, List<Swept> values) implements Serializable {}

  public record Swept(String key, Serializable value) implements Serializable {}

  public static Scenario read(Section file, DataFiles files) {
    file.allowing("output", "seed", "frames", "scene");
    Path output = file.required("output", Value::path);
    long seed = file.get("seed", value -> value.whole(0, 1L << 53), 0L);
    long frames = file.required("frames", value -> value.whole(1, 1L << 40));
    Section scene = file.section("scene");
    ModelType type = ModelRegistry.of(scene);
    List<String> swept =
        scene.keys().stream()
            .filter(
                key ->
                    type.sweepable().contains(key)
                        && scene.peek(key).filter(Value::isList).isPresent())
            .toList();
    List<Section> combinations = List.of(scene);
    for (String key : swept) {
      List<Value> items = scene.require(key).items();
      if (items.isEmpty() || (long) combinations.size() * items.size() > MAX_POINTS) {
        throw scene.require(key).error("a sweep needs from 1 to " + MAX_POINTS + " combinations");
      }
      combinations =
          combinations.stream()
              .flatMap(base -> items.stream().map(item -> base.with(key, item)))
              .toList();
    }
    Function<Section, Scene> reader = type.scenes(files, seed);
    List<Point> points = new ArrayList<>();
    for (Section combination : combinations) {
      points.add(
          new Point(
              combination.checked(
                  "", () -> FaultKeys.read(combination, reader.apply(combination), seed)),
              swept.stream()
                  .map(key -> new Swept(key, typed(combination.require(key), scene.require(key))))
                  .toList()));
    }
    swept.forEach(
        key -> scene.note(key, scene.require(key).items().stream().map(Value::text).toList()));
    return new Scenario(output, seed, frames, points, file.resolved());
  }

  private static Serializable typed(Value value, Value list) {
    if (!value.isNumber()) {
      return value.flag();
    }
    if (Arrays.stream(list.numbers())
        .allMatch(number -> number == Math.rint(number) && Math.abs(number) < 1e15)) {
      return (long) value.number();
    }
    return value.number();
  }
}

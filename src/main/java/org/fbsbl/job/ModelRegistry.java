package org.fbsbl.job;

import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;

/** The models that are registered. */
final class ModelRegistry {
  private static final List<ModelType> ALL =
      ServiceLoader.load(ModelType.class, ModelType.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private ModelRegistry() {}

  /** The one that a section's {@code type} names. */
  static ModelType of(Section section) {
    List<String> names = ALL.stream().map(ModelType::name).toList();
    return ALL.get(names.indexOf(section.required("type", value -> value.oneOf(names))));
  }

  /** The same for a job's model, where a mistyped key may be the missing type. */
  static ModelType ofModel(Section section) {
    if (!section.has("type")) {
      section.allowing(
          ModelKeys.COMMON, ALL.stream().flatMap(type -> type.keys().stream()).toList());
      throw new UsageException(
          "model.type is missing; expected one of "
              + ALL.stream().map(ModelType::name).collect(Collectors.joining(", ")));
    }
    return of(section);
  }
}

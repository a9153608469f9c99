package org.fbsbl.model;

import java.util.stream.IntStream;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;

/** Frequencies as a list, as {start, step, count}, or from a file. */
public final class FrequencyKeys {
  private FrequencyKeys() {}

  public static double[] read(Section section, String key, DataFiles files) {
    if (section.isSection(key)) {
      Section even = section.section(key).allowing("start", "step", "count");
      double start = even.required("start", Value::number);
      double step = even.required("step", Value::number);
      return IntStream.range(0, even.required("count", Value::count))
          .mapToDouble(i -> start + i * step)
          .toArray();
    }
    Value value = section.require(key);
    if (value.isNumber() || value.items().isEmpty()) {
      throw value.expected("a list, {start, step, count} or a file");
    }
    if (value.isList()) {
      return section.required(key, Value::numbers);
    }
    section.note(key, value.text());
    return files.realVector(value);
  }
}

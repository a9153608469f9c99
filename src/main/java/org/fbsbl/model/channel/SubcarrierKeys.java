package org.fbsbl.model.channel;

import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;

/** Frequencies as a list, as {start, step, count}, or from a file. */
final class SubcarrierKeys {
  private SubcarrierKeys() {}

  static Subcarriers read(Section section, String key, DataFiles files) {
    if (section.isSection(key)) {
      Section even = section.section(key).allowing("start", "step", "count");
      return Subcarriers.even(
          even.required("start", Value::number),
          even.required("step", Value::number),
          even.required("count", Value::count));
    }
    Value value = section.require(key);
    if (value.isNumber() || value.items().isEmpty()) {
      throw value.expected("a list, {start, step, count} or a file");
    }
    if (value.isList()) {
      return new Subcarriers(section.required(key, Value::numbers));
    }
    section.note(key, value.text());
    return new Subcarriers(files.realVector(value));
  }
}

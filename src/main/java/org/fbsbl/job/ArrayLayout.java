package org.fbsbl.job;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.jspecify.annotations.Nullable;

/**
 * Where the frames lie in an array file: the options of import, or the keys under arrays.
 *
 * @param variable the array of the frames, or null if each file has just one
 * @param columns further columns, each from VARIABLE or VARIABLE:AXES
 * @param inJob whether messages name keys, rather than options
 */
public record ArrayLayout(
    @Nullable String variable, List<String> axes, Map<String, String> columns, boolean inJob)
    implements Serializable {
  static final String SECTION = "arrays";

  public ArrayLayout {
    for (String name : columns.keySet()) {
      if (name.matches("(?i)y(_re|_im)?|import_file|import_frame|")) {
        throw new UsageException(
            (inJob ? "arrays.columns" : "--column")
                + " cannot set '"
                + name
                + "', which the import writes itself");
      }
    }
  }

  static ArrayLayout read(Section file) {
    Section section = file.section(SECTION).allowing("variable", "axes", "columns");
    Section further = section.section("columns");
    Map<String, String> columns = new LinkedHashMap<>();
    further.keys().forEach(name -> columns.put(name, further.required(name, Value::text)));
    return new ArrayLayout(
        section.optional("variable", Value::text).orElse(null),
        section.get(
            "axes",
            list ->
                list.items().stream()
                    .flatMap(item -> Arrays.stream(item.text().split(",", -1)))
                    .toList(),
            List.of()),
        columns,
        true);
  }

  /** How a user chooses an array. */
  public String choosing(String name) {
    return inJob
        ? "Choose the frames' with arrays.variable, such as " + name
        : "Choose the frames' with --variable, such as --variable " + name;
  }

  /** How a user names the frames' axes. */
  public String naming(String names) {
    return inJob ? "arrays: {axes: [" + names + "]}" : "--axes " + names;
  }

  /** The same for a further column's. */
  public String naming(String column, String source) {
    return inJob
        ? "arrays: {columns: {" + column + ": '" + source + "'}}"
        : "--column " + column + "=" + source;
  }
}

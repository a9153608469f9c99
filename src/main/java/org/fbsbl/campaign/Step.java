package org.fbsbl.campaign;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one published step holds. It lies in the step's folder of estimates, so that one rename
 * publishes the results and the record of them together. Spark's file streams keep such a log too,
 * but do not notice a changed file, and take neither a part of a file nor files with different
 * columns.
 *
 * @param columns each carried column's type, in Spark's JSON
 * @param coreSeconds its duration, times the cores that it ran on
 */
record Step(int number, List<Part> parts, Map<String, String> columns, double coreSeconds) {
  static final String FILE = "_step.json";

  /** As key=value, which makes Spark and pandas look inside. */
  static final String FOLDER_PREFIX = "fbsbl_step=";

  /** Some rows of an input file, as that file then was. */
  record Part(String file, long bytes, long modified, long first, long end) {
    static Part of(Slice slice) {
      InputFile file = slice.file();
      return new Part(file.name(), file.bytes(), file.modified(), slice.first(), slice.end());
    }

    boolean matches(@Nullable InputFile now) {
      return now != null && now.bytes() == bytes && now.modified() == modified;
    }
  }

  static String folderName(int number) {
    return String.format(Locale.ROOT, "%s%06d", FOLDER_PREFIX, number);
  }

  long frames() {
    return parts.stream().mapToLong(part -> part.end() - part.first()).sum();
  }
}

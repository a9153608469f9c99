package org.fbsbl.config;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fbsbl.format.FormatException;
import org.fbsbl.linalg.Matrix;

/** Puts the columns of a table of positions in the order x, y, z, by their headings. */
final class AxisHeadings {
  /** As a word of a heading, such as "pos_x" or "East (m)". */
  private static final List<Pattern> AXES =
      List.of(word("x|east|easting"), word("y|north|northing"), word("z|up|height|altitude"));

  private AxisHeadings() {}

  /** Headings that name no axis say nothing. An axis that is left out before another is zero. */
  static Matrix ordered(Matrix table, List<String> headings) throws FormatException {
    List<Integer> axes = headings.stream().map(AxisHeadings::axis).toList();
    int last = axes.stream().mapToInt(Integer::intValue).max().orElse(-1);
    if (last < 0) {
      return table;
    }
    for (int column = 0; column < axes.size(); column++) {
      if (axes.get(column) < 0 || axes.indexOf(axes.get(column)) < column) {
        throw new FormatException(
            "expected one column each for x, y and z at most, but it also has '"
                + headings.get(column)
                + "'");
      }
    }
    return Matrix.beside(
        table.rows(),
        IntStream.rangeClosed(0, last)
            .map(axes::indexOf)
            .mapToObj(
                column ->
                    column < 0
                        ? Matrix.zeros(table.rows(), 1, table.isComplex())
                        : table.columnRange(column, 1))
            .toList());
  }

  private static int axis(String heading) {
    return IntStream.range(0, AXES.size())
        .filter(axis -> AXES.get(axis).matcher(heading).find())
        .findFirst()
        .orElse(-1);
  }

  private static Pattern word(String names) {
    return Pattern.compile("(?i)(?<![a-z])(" + names + ")(?![a-z])");
  }
}

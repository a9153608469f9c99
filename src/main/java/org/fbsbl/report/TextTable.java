package org.fbsbl.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.jspecify.annotations.Nullable;

/** Text in rows and columns. */
public record TextTable(List<String> header, List<List<String>> rows) {
  private static final int MAX_TEXT = 300;

  /** Formats the cells, and leaves out the columns that are null throughout. */
  public static TextTable of(List<String> header, List<List<@Nullable Object>> rows) {
    int[] kept =
        IntStream.range(0, header.size())
            .filter(i -> rows.stream().anyMatch(row -> row.get(i) != null))
            .toArray();
    return new TextTable(
        Arrays.stream(kept).mapToObj(i -> text(header.get(i))).toList(),
        rows.stream()
            .map(row -> Arrays.stream(kept).mapToObj(i -> text(row.get(i))).toList())
            .toList());
  }

  public static TextTable of(List<Row> rows) {
    List<List<@Nullable Object>> cells = new ArrayList<>();
    rows.forEach(
        row ->
            cells.add(
                IntStream.range(0, row.size())
                    .<@Nullable Object>mapToObj(i -> cell(row, i))
                    .toList()));
    return of(rows.isEmpty() ? List.of() : List.of(rows.get(0).schema().fieldNames()), cells);
  }

  static @Nullable Object cell(Row row, int column) {
    return row.schema().fields()[column].dataType() instanceof ArrayType && !row.isNullAt(column)
        ? row.getList(column)
        : row.get(column);
  }

  /** A value for people: numbers to four digits, and text on one line of bounded length. */
  public static String text(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      double size = Math.abs(number);
      String digits =
          String.format(Locale.ROOT, size >= 1e3 && size < 1e15 ? "%.0f" : "%.4g", number);
      return digits.matches("-?\\d*\\.\\d*") ? digits.replaceAll("\\.?0*$", "") : digits;
    }
    String text = value == null ? "-" : value.toString().replaceAll("\\p{Cntrl}", " ");
    return text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) + "…" : text;
  }

  /** Aligned for a terminal. A single row is turned on its side, where it reads better. */
  public String aligned() {
    StringBuilder text = new StringBuilder();
    if (rows.size() == 1) {
      IntStream.range(0, header.size())
          .forEach(
              i ->
                  text.append(
                      String.format(Locale.ROOT, "%-19s %s%n", header.get(i), rows.get(0).get(i))));
      return text.toString();
    }
    List<List<String>> lines = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, header.size())
            .map(i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElse(0))
            .toArray();
    for (List<String> line : lines) {
      IntStream.range(0, widths.length)
          .forEach(
              i ->
                  text.append(" ".repeat(widths[i] - line.get(i).length() + (i == 0 ? 0 : 2)))
                      .append(line.get(i)));
      text.append('\n');
    }
    return text.toString();
  }
}

package org.fbsbl.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.jspecify.annotations.Nullable;

/** The first rows of a table as aligned text, without the columns that are null throughout. */
final class TextTable {
  private static final int MAX_ROWS = 40;

  private TextTable() {}

  static String of(Dataset<Row> table) {
    List<Row> rows = table.takeAsList(MAX_ROWS + 1);
    List<List<@Nullable Object>> cells = new ArrayList<>();
    for (Row row : rows.subList(0, Math.min(rows.size(), MAX_ROWS))) {
      List<@Nullable Object> line = new ArrayList<>();
      IntStream.range(0, row.size())
          .forEach(
              i ->
                  line.add(
                      row.schema().fields()[i].dataType() instanceof ArrayType && !row.isNullAt(i)
                          ? row.getList(i)
                          : row.get(i)));
      cells.add(line);
    }
    return of(List.of(table.columns()), cells)
        + (rows.size() > MAX_ROWS ? "(the table has more rows)\n" : "");
  }

  /** A single row is turned on its side, where it reads better. */
  static String of(List<String> header, List<List<@Nullable Object>> rows) {
    List<List<String>> columns = new ArrayList<>();
    for (int i = 0; i < header.size(); i++) {
      int index = i;
      if (rows.stream().anyMatch(row -> row.get(index) != null)) {
        columns.add(
            Stream.concat(
                    Stream.of(header.get(i)), rows.stream().map(row -> format(row.get(index))))
                .toList());
      }
    }
    StringBuilder text = new StringBuilder();
    if (rows.size() == 1) {
      columns.forEach(
          column ->
              text.append(
                  String.format(Locale.ROOT, "%-20s%s%n", column.get(0) + " ", column.get(1))));
      return text.toString();
    }
    for (int line = 0; line <= rows.size(); line++) {
      for (List<String> column : columns) {
        int width = column.stream().mapToInt(String::length).max().orElse(0);
        text.append(" ".repeat(width - column.get(line).length() + 2)).append(column.get(line));
      }
      text.append('\n');
    }
    return text.toString();
  }

  private static String format(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      double size = Math.abs(number);
      String digits =
          String.format(Locale.ROOT, size >= 1e4 && size < 1e15 ? "%.0f" : "%.4g", number);
      return digits.matches("-?\\d*\\.\\d*") ? digits.replaceAll("\\.?0*$", "") : digits;
    }
    return value == null ? "-" : value.toString().replaceAll("\\p{Cntrl}", " ");
  }
}

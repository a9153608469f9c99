package org.fbsbl.exchange;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;

/** One line for each frame. A list spreads over the columns name_0, name_1 and so on. */
final class CsvExport {
  private CsvExport() {}

  static void write(Arrangement table, OutputStream out) throws IOException {
    try (CsvWriter csv =
        CsvWriter.builder().build(new OutputStreamWriter(out, StandardCharsets.UTF_8))) {
      csv.writeRecord(
          table.fields().stream().flatMap(CsvExport::headings).map(CsvExport::inert).toList());
      table
          .rows()
          .toLocalIterator()
          .forEachRemaining(
              row ->
                  csv.writeRecord(
                      table.fields().stream().flatMap(field -> cells(field, row)).toList()));
    }
  }

  private static Stream<String> headings(Field field) {
    return field.isList()
        ? IntStream.range(0, field.width()).mapToObj(i -> field.name() + "_" + i)
        : Stream.of(field.name());
  }

  private static Stream<String> cells(Field field, Row row) {
    return switch (field.kind()) {
      case BOOLEAN, INTEGER -> Stream.of(row.get(field.column()).toString());
      case TEXT -> Stream.of(inert(field.text(row)));
      case REAL, REAL_LIST -> Arrays.stream(field.re(row)).mapToObj(Double::toString);
      case COMPLEX_LIST -> complex(field.re(row), field.im(row));
    };
  }

  private static Stream<String> complex(double[] re, double[] im) {
    return IntStream.range(0, re.length)
        .mapToObj(
            i ->
                Double.isNaN(re[i])
                    ? "NaN"
                    : re[i] + (im[i] < 0 ? "-" : "+") + Math.abs(im[i]) + "j");
  }

  /** An apostrophe keeps a spreadsheet from running text as a formula. */
  private static String inert(String text) {
    return text.matches("(?s)[\\t\\r].*|\\s*[-=+@].*") ? "'" + text : text;
  }
}

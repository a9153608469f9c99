package org.fbsbl.format;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table of numbers as people save it: any usual separator, decimal commas, a title or a header.
 */
final class Csv {
  private static final int SAMPLE_CHARS = 1 << 20;
  private static final Pattern NUMERIC_LINE =
      Pattern.compile("(?i)([-+−\\d.,;|\\s\\h()\"eij*]|nan|inf(inity)?)*+");

  /** What stands for a missing number, or is one in a form not read. Alone, it is not a title. */
  private static final Pattern FLAWED_NUMBER =
      Pattern.compile("(?i)|n/?a|null|#(n/a|[a-z/0]+[!?])|[-−]?\\p{Nd}+([.,．]\\p{Nd}+)?[-%]?");

  private final CsvNumbers numbers;
  private final CsvIntegers integers = new CsvIntegers();
  private int rows;
  private int columns;

  /** The last line before the numbers. */
  private List<String> heading = List.of();

  private Csv(char separator) {
    numbers = new CsvNumbers(separator != ',');
  }

  /**
   * Parses the file once, into complex doubles in {@code scratch}, so memory does not limit its
   * size. The same cells go to {@code wholeScratch} as longs, in case doubles round them.
   */
  static StoredArray convert(Path file, Path scratch, Path wholeScratch) throws IOException {
    try (BufferedReader text = open(file);
        DataOutputStream out = create(scratch);
        DataOutputStream wholeOut = create(wholeScratch)) {
      char separator = separatorOf(text);
      Csv csv = new Csv(separator);
      for (CsvRecord line :
          CsvReader.builder()
              .fieldSeparator(separator)
              .ignoreDifferentFieldCount(true)
              .ofCsvRecord(text)) {
        csv.add(cellsOf(line, separator), line.getStartingLineNumber(), out, wholeOut);
      }
      if (csv.rows == 0) {
        throw new FormatException("it has no row of numbers");
      }

      int[] shape = {csv.rows, csv.columns};
      ElementType exact = csv.integers.type();
      boolean whole = exact != ElementType.FLOAT64;
      return new Table(
          new RawArray(
              "array",
              shape,
              !whole,
              false,
              exact,
              ByteOrder.BIG_ENDIAN,
              whole ? wholeScratch : scratch,
              0),
          csv.numbers.sawComplex(),
          csv.heading.size() == csv.columns ? csv.heading : List.of());
    }
  }

  private static DataOutputStream create(Path file) throws IOException {
    return new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
  }

  private void add(List<String> cells, long line, DataOutputStream out, DataOutputStream wholeOut)
      throws IOException {
    if (cells.isEmpty()) {
      return;
    }
    if (rows == 0 && isHeading(cells)) {
      heading = cells;
      return;
    }
    if (rows == 0 && cells.size() == heading.size() && heading.get(0).isEmpty()) {
      throw new FormatException(
          "its first column has no heading, so it may be an index. Save the file without one, as"
              + " with pandas' index=False.");
    }
    if (rows == 0 && isPandasHeader(cells)) {
      throw new FormatException(
          "line "
              + line
              + " counts 0, 1, 2, …, so it may be a header. Save the file without header and index,"
              + " or write the numbers as 0.0, 1.0, ….");
    }
    columns = rows == 0 ? cells.size() : columns;
    if (cells.size() != columns) {
      throw new FormatException(
          "line "
              + line
              + " has "
              + cells.size()
              + " values, expected "
              + columns
              + " as in the rows above");
    }
    for (String cell : cells) {
      double[] number = numbers.parse(cell, line);
      out.writeDouble(number[0]);
      out.writeDouble(number[1]);
      integers.write(cell, wholeOut);
    }
    rows++;
  }

  /**
   * A comment, or a line of mostly words. One with half its cells numbers or more is data, so that
   * a flawed first row is not dropped.
   */
  private boolean isHeading(List<String> cells) {
    if (cells.size() == 1 && FLAWED_NUMBER.matcher(cells.get(0)).matches()) {
      return false;
    }
    return cells.get(0).matches("#( .*)?")
        || 2 * cells.stream().filter(numbers::looksNumeric).count() < cells.size();
  }

  private static boolean isPandasHeader(List<String> cells) {
    List<String> names = cells.get(0).isEmpty() ? cells.subList(1, cells.size()) : cells;
    return names.size() > 1
        && IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(String.valueOf(i)));
  }

  /** Without the empty cells that a spreadsheet leaves at the end, or that runs of spaces make. */
  private static List<String> cellsOf(CsvRecord line, char separator) {
    if (line.getFields().equals(List.of(""))) {
      return line.getFields(); // Not an empty line but "", a missing value in a single column.
    }
    List<String> cells =
        new ArrayList<>(
            line.getFields().stream()
                .map(String::strip)
                .filter(cell -> separator != ' ' || !cell.isEmpty())
                .toList());
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** From the lines of numbers alone, as a title may hold any character. */
  private static char separatorOf(BufferedReader text) throws IOException {
    char[] start = new char[SAMPLE_CHARS];
    text.mark(SAMPLE_CHARS + 1);
    int length = Math.max(0, text.read(start));
    text.reset();
    String sample =
        new String(start, 0, length)
            .lines()
            .limit(200)
            .filter(line -> NUMERIC_LINE.matcher(line).matches())
            .map(String::strip)
            .collect(Collectors.joining("\n"));
    for (char separator : new char[] {';', '\t', '|', ','}) {
      if (sample.indexOf(separator) >= 0) {
        return separator;
      }
    }
    return Pattern.compile("[\\dij)] +[-+]?[\\d(.]").matcher(sample).find() ? ' ' : ',';
  }

  /** Bytes that do not decode can only be in a title, or make a cell fail as a number. */
  private static BufferedReader open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    in.mark(2);
    Charset charset = Text.charsetOf(in.readNBytes(2));
    in.reset();
    BufferedReader text = new BufferedReader(new InputStreamReader(in, charset));
    text.mark(1);
    if (text.read() != '\uFEFF') {
      text.reset();
    }
    return text;
  }

  /** The cells may be stored as complex though none is. */
  private record Table(StoredArray cells, boolean isComplex, List<String> headings)
      implements StoredArray {
    @Override
    public String name() {
      return cells.name();
    }

    @Override
    public int[] shape() {
      return cells.shape();
    }

    @Override
    public Precision precision() {
      return cells.precision();
    }

    @Override
    public Tensor read(int axis, int first, int count) throws IOException {
      Tensor slice = cells.read(axis, first, count);
      return isComplex == cells.isComplex()
          ? slice
          : new Tensor(slice.shape(), slice.columnMajor(), slice.re(), null);
    }
  }
}

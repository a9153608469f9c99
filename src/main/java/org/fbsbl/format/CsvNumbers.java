package org.fbsbl.format;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the cells of one file as real or complex numbers: 1.5, 1,5, 2-3i, (2-3j), NaN. */
final class CsvNumbers {
  private static final String UNSIGNED =
      "(?:(?:\\d++[.,]?+\\d*+|[.,]\\d++)(?:e[+-]?\\d++)?|nan|inf(?:inity)?)";
  private static final Pattern REAL = Pattern.compile("[+-]?" + UNSIGNED);
  private static final Pattern COMPLEX =
      Pattern.compile("(?:([+-]?" + UNSIGNED + ")(?=[+-]))?\\+?([+-]?)(" + UNSIGNED + ")?\\*?[ij]");
  private static final Pattern PADDING = Pattern.compile("^\\(|\\)$|\\h*([+-])\\h*");

  private final boolean decimalCommas;
  private boolean sawComplex;
  private char decimalMark;

  /**
   * Where commas separate the cells, one inside a quoted cell could be either mark, and is refused.
   */
  CsvNumbers(boolean decimalCommas) {
    this.decimalCommas = decimalCommas;
  }

  boolean sawComplex() {
    return sawComplex;
  }

  /** A lone i or j is more likely a column's name. */
  boolean looksNumeric(String cell) {
    String text = normalize(cell);
    return REAL.matcher(text).matches() || (text.length() > 1 && COMPLEX.matcher(text).matches());
  }

  /** {re, im}. */
  double[] parse(String cell, long line) throws FormatException {
    String text = normalize(cell);
    for (char mark : new char[] {'.', ','}) {
      if (text.indexOf(mark) >= 0) {
        if ((decimalMark != 0 && decimalMark != mark) || (mark == ',' && !decimalCommas)) {
          throw new FormatException(
              "line "
                  + line
                  + ": in '"
                  + brief(cell)
                  + "', a mark may group thousands; save plain numbers with one kind of decimal"
                  + " mark");
        }
        decimalMark = mark;
      }
    }
    if (REAL.matcher(text).matches()) {
      if (cell.startsWith("(")) {
        throw new FormatException(
            "line "
                + line
                + ": the brackets in '"
                + brief(cell)
                + "' may stand for a minus sign; save plain numbers");
      }
      return new double[] {value(text), 0};
    }
    Matcher complex = COMPLEX.matcher(text);
    if (!complex.matches()) {
      throw new FormatException("line " + line + ": '" + brief(cell) + "' is not a number");
    }
    sawComplex = true;
    return new double[] {
      value(Objects.requireNonNullElse(complex.group(1), "0")),
      value(complex.group(2) + Objects.requireNonNullElse(complex.group(3), "1"))
    };
  }

  static String normalize(String cell) {
    return PADDING
        .matcher(cell.toLowerCase(Locale.ROOT).replace('−', '-').replace('\u00A0', ' ').strip())
        .replaceAll("$1");
  }

  private static double value(String text) {
    return Double.parseDouble(
        text.contains("n")
            ? text.replace("nan", "NaN").replaceFirst("inf.*", "Infinity")
            : text.replace(',', '.'));
  }

  private static String brief(String cell) {
    return cell.length() > 40 ? cell.substring(0, 40) + "…" : cell;
  }
}

package org.fbsbl.exchange;

import java.util.Arrays;
import org.apache.spark.sql.Row;
import org.fbsbl.spark.FrameRows;

/**
 * One exported array.
 *
 * @param column its place in an exported row; a complex field's imaginary part follows it
 * @param width the longest list, or for text the longest string
 */
record Field(String name, Kind kind, int column, int width) {
  enum Kind {
    /** Without nulls, as is INTEGER. With them, both become REAL, which has NaN. */
    BOOLEAN,
    INTEGER,
    REAL,
    TEXT,
    REAL_LIST,
    COMPLEX_LIST
  }

  boolean isList() {
    return kind == Kind.REAL_LIST || kind == Kind.COMPLEX_LIST;
  }

  /** The real part, padded with NaN. */
  double[] re(Row row) {
    return isList()
        ? padded(row, column)
        : new double[] {row.isNullAt(column) ? Double.NaN : row.getDouble(column)};
  }

  double[] im(Row row) {
    return padded(row, column + 1);
  }

  String text(Row row) {
    return row.isNullAt(column) ? "" : row.getString(column);
  }

  private double[] padded(Row row, int index) {
    double[] values = FrameRows.doubles(row, index);
    double[] padded = Arrays.copyOf(values, width);
    Arrays.fill(padded, Math.min(width, values.length), width, Double.NaN);
    return padded;
  }
}

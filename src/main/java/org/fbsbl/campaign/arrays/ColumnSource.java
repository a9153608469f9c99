package org.fbsbl.campaign.arrays;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.FormatException;
import org.fbsbl.format.Precision;
import org.fbsbl.format.StoredArray;
import org.fbsbl.job.ArrayLayout;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.FrameRows.Cell;

/** The cells of one --column, from one file. */
public final class ColumnSource {
  /** How Spark shows an unsigned long. Such a cell holds its bits in a long. */
  public static final DataType UNSIGNED_LONG = DataTypes.createDecimalType(20, 0);

  private static final Pattern COMPLEX_COLUMN = Pattern.compile("(?i)(true_x|true_h|phi)(_re)?");

  private final String name;
  private final FrameSource values;
  private final Precision stored;

  /** Longs, unsigned longs where a value needs them, or doubles. */
  private final DataType type;

  private boolean rounded;

  /**
   * @param doubles whether the table has doubles in this column, and so must go on with them
   */
  ColumnSource(String name, ArrayFile file, ArrayLayout layout, int frames, boolean doubles)
      throws IOException {
    String[] parts = Objects.requireNonNull(layout.columns().get(name)).split(":", 2);
    StoredArray array = file.named(parts[0]);
    UnaryOperator<String> flag = names -> layout.naming(name, parts[0] + ":" + names);
    Axes axes =
        parts.length == 2
            ? Axes.of(array, List.of(parts[1].split(",", -1)), flag)
            : Axes.beside(frames, array, flag);
    this.name = name;
    values = new FrameSource(array, axes);
    if (axes.frame() >= 0 && values.frames() != frames) {
      throw new FormatException(
          array.describe() + " has " + values.frames() + " frames, expected " + frames);
    }
    stored = isSignal() ? Precision.DOUBLE : array.precision();
    if (stored == Precision.DOUBLE || doubles) {
      type = DataTypes.DoubleType;
    } else {
      boolean unsigned = stored == Precision.UINT64 && usesTopBit(new FrameSource(array, axes));
      type = unsigned ? UNSIGNED_LONG : DataTypes.LongType;
    }
  }

  /** Whether the table's doubles have lost digits of an integer. */
  boolean rounded() {
    return rounded;
  }

  String name() {
    return name;
  }

  List<Cell> cells(int frame) throws IOException {
    if (stored != Precision.DOUBLE) {
      long[] whole = values.whole(frame);
      if (!type.equals(DataTypes.DoubleType)) {
        return List.of(
            whole.length == 1
                ? new Cell(name, type, whole[0])
                : new Cell(name, DataTypes.createArrayType(type, false), whole));
      }
      rounded |=
          Arrays.stream(whole).anyMatch(n -> new BigDecimal(stored.round(n)).longValue() != n);
    }
    return cells(values.matrix(frame));
  }

  private List<Cell> cells(Matrix value) throws FormatException {
    Matcher standard = COMPLEX_COLUMN.matcher(name);
    if (standard.matches() || value.isComplex()) {
      return FrameRows.cells(FlatMatrix.of(standard.matches() ? standard.group(1) : name, value));
    }
    if (value.rows() * value.columns() > 1 || isSignal()) {
      return List.of(new Cell(name, FrameRows.DOUBLES, value.rowMajorRe()));
    }
    double number = value.re(0, 0);
    if (!name.matches("(?i)(dictionary_)?id")) {
      return List.of(new Cell(name, DataTypes.DoubleType, number));
    }
    if (number != Math.rint(number) || Math.abs(number) >= 0x1p53) {
      throw new FormatException(name + " must be whole numbers below 2^53, but one is " + number);
    }
    return List.of(new Cell(name, DataTypes.LongType, (long) number));
  }

  /** The truth and the dictionary are lists of doubles, however they are stored. */
  private boolean isSignal() {
    return name.toLowerCase(Locale.ROOT).startsWith("true_")
        || COMPLEX_COLUMN.matcher(name).matches();
  }

  private static boolean usesTopBit(FrameSource values) throws IOException {
    for (int frame = 0; frame < values.frames(); frame++) {
      if (Arrays.stream(values.whole(frame)).anyMatch(bits -> bits < 0)) {
        return true;
      }
    }
    return false;
  }
}

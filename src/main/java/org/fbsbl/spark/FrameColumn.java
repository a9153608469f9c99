package org.fbsbl.spark;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.fbsbl.config.UsageException;
import org.fbsbl.model.RecordingNeeds;

/** The columns of a frame table that the solver reads, in the order of a prepared row. */
public enum FrameColumn {
  Y_RE(Kind.MATRIX),
  Y_IM(Kind.MATRIX),
  PHI_RE(Kind.MATRIX),
  PHI_IM(Kind.MATRIX),
  TRUE_X_RE(Kind.MATRIX),
  TRUE_X_IM(Kind.MATRIX),
  TRUE_H_RE(Kind.MATRIX),
  TRUE_H_IM(Kind.MATRIX),
  TRUE_SUPPORT(Kind.LIST),
  TRUE_DOA_DEG(Kind.LIST),
  KNOWN_NOISE_VARIANCE(Kind.NUMBER),
  DICTIONARY_ID(Kind.KEY),
  /** Why the frame's reader holds it unfit to be solved. */
  DEFECT(Kind.KEY);

  private static final DataType DOUBLES = DataTypes.createArrayType(DataTypes.DoubleType);

  private enum Kind {
    MATRIX("a list of numbers, or a list of such lists"),
    LIST("a list of numbers"),
    NUMBER("a number"),
    KEY("a string or an integer");

    private final String description;

    Kind(String description) {
      this.description = description;
    }
  }

  private final Kind kind;

  FrameColumn(Kind kind) {
    this.kind = kind;
  }

  public static Optional<FrameColumn> named(String name) {
    return Arrays.stream(values())
        .filter(column -> column.label().equalsIgnoreCase(name))
        .findFirst();
  }

  /** Whether a column of this name is left out of the estimates, as matrices are for their size. */
  public static boolean isBulk(String name) {
    return name.equals(RecordingNeeds.AVERAGED)
        || name.equals(RecordingNeeds.CENTRE)
        || named(name).filter(column -> column.kind == Kind.MATRIX || column == DEFECT).isPresent();
  }

  /**
   * A lone true angle or block becomes a list of one, so that files with either form can be mixed.
   */
  public static Column asListIfItShouldBe(StructField field, Column column) {
    boolean lone =
        named(field.name()).filter(known -> known.kind == Kind.LIST).isPresent()
            && field.dataType() instanceof NumericType;
    return lone ? asList(column) : column;
  }

  private static Column asList(Column number) {
    return when(number.isNotNull(), functions.array(number));
  }

  public boolean isImaginary() {
    return name().endsWith("_IM");
  }

  public String label() {
    return (this == DEFECT ? "__fbsbl_" : "") + name().toLowerCase(Locale.ROOT);
  }

  /** Every one of these columns in their order, and then {@code more}. */
  static Column[] readAllFrom(StructType schema, Column... more) {
    return Stream.concat(
            Arrays.stream(values()).map(column -> read(schema, column.label(), column.kind)),
            Arrays.stream(more))
        .toArray(Column[]::new);
  }

  /** A further list of numbers, read as {@link #TRUE_DOA_DEG} is. */
  public static Column readList(StructType schema, String name) {
    return read(schema, name, Kind.LIST);
  }

  /** A column of a table, cast to doubles or a string; an untyped null if the table lacks it. */
  private static Column read(StructType schema, String label, Kind kind) {
    Optional<StructField> field =
        Names.find(schema, label).filter(found -> !found.dataType().equals(DataTypes.NullType));
    if (field.isEmpty()) {
      return lit(null).as(label);
    }
    DataType type = field.get().dataType();
    Column column = Names.column(field.get().name());
    if (type instanceof UserDefinedType<?> && type.equals(SQLDataTypes.VectorType())) {
      column =
          when(
              column.isNotNull(), org.apache.spark.ml.functions.vector_to_array(column, "float64"));
      type = DOUBLES;
    }
    int depth = depthOfNumbers(type);
    if (kind == Kind.KEY && (depth == 0 || type.equals(DataTypes.StringType))) {
      return column.cast(DataTypes.StringType).as(label);
    } else if (kind == Kind.NUMBER && depth == 0) {
      return column.cast(DataTypes.DoubleType).as(label);
    } else if (kind == Kind.LIST && depth == 0) {
      return asList(column).cast(DOUBLES).as(label);
    } else if ((kind == Kind.LIST || kind == Kind.MATRIX) && depth == 1) {
      return column.cast(DOUBLES).as(label);
    } else if (kind == Kind.MATRIX && depth == 2) {
      return column.cast(DataTypes.createArrayType(DOUBLES)).as(label);
    }
    throw new UsageException(
        "the column "
            + field.get().name()
            + " has the type "
            + type.simpleString()
            + ", expected "
            + kind.description);
  }

  /** How many lists deep the numbers of a type lie; negative if it holds anything else. */
  private static int depthOfNumbers(DataType type) {
    if (type instanceof ArrayType list) {
      return 1 + depthOfNumbers(list.elementType());
    }
    return type instanceof NumericType ? 0 : Integer.MIN_VALUE;
  }
}

package org.fbsbl.exchange;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.spark.Names;

/** A table as rectangular arrays: their fields, and the rows to fill them from. */
record Arrangement(List<Field> fields, long frames, Dataset<Row> rows) {
  private static final List<DataType> INTEGERS =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  static Arrangement of(Dataset<Row> table) {
    StructField[] columns = table.schema().fields();
    Column[] measures = Arrays.stream(columns).map(Arrangement::measure).toArray(Column[]::new);
    Row measured = table.agg(functions.count(lit(1)), measures).head();
    List<Field> fields = new ArrayList<>();
    List<Column> projection = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      StructField column = columns[i];
      if (partner(table.schema(), column, "_im", "_re").isPresent()) {
        continue;
      }
      int measure = measured.isNullAt(i + 1) ? 0 : measured.getInt(i + 1);
      Optional<StructField> imaginary = partner(table.schema(), column, "_re", "_im");
      Field.Kind kind =
          imaginary.isPresent() ? Field.Kind.COMPLEX_LIST : kindOf(column.dataType(), measure > 0);
      fields.add(
          new Field(
              imaginary.isPresent() ? stem(column) : column.name(),
              kind,
              projection.size(),
              measure));
      Stream.concat(Stream.of(column), imaginary.stream())
          .forEach(part -> projection.add(Names.column(part.name()).cast(storage(kind))));
    }
    return new Arrangement(
        fields, measured.getLong(0), table.select(projection.toArray(Column[]::new)));
  }

  /** The longest list or string, or else 1 if there is a null. */
  private static Column measure(StructField field) {
    Column column = Names.column(field.name());
    return functions.max(
        switch (kindOf(field.dataType(), false)) {
          case REAL_LIST, COMPLEX_LIST -> when(column.isNotNull(), functions.size(column));
          case TEXT -> functions.length(column.cast(DataTypes.StringType));
          case BOOLEAN, INTEGER, REAL -> column.isNull().cast(DataTypes.IntegerType);
        });
  }

  /**
   * Unsigned 64-bit integers, which Spark holds as decimals, become text: a double would round
   * them.
   */
  private static Field.Kind kindOf(DataType type, boolean hasNulls) {
    if (type instanceof ArrayType list && list.elementType() instanceof NumericType) {
      return Field.Kind.REAL_LIST;
    }
    if (type.equals(DataTypes.BooleanType) || INTEGERS.contains(type)) {
      return hasNulls
          ? Field.Kind.REAL
          : INTEGERS.contains(type) ? Field.Kind.INTEGER : Field.Kind.BOOLEAN;
    }
    return type instanceof NumericType
            && !(type instanceof DecimalType decimal && decimal.precision() > 15)
        ? Field.Kind.REAL
        : Field.Kind.TEXT;
  }

  private static DataType storage(Field.Kind kind) {
    return switch (kind) {
      case BOOLEAN -> DataTypes.BooleanType;
      case INTEGER -> DataTypes.LongType;
      case REAL -> DataTypes.DoubleType;
      case TEXT -> DataTypes.StringType;
      case REAL_LIST, COMPLEX_LIST -> DataTypes.createArrayType(DataTypes.DoubleType);
    };
  }

  /** The other half of a pair of lists, unless the name that they would share is taken. */
  private static Optional<StructField> partner(
      StructType schema, StructField column, String own, String other) {
    Predicate<StructField> isList =
        field -> kindOf(field.dataType(), false) == Field.Kind.REAL_LIST;
    boolean half =
        column.name().endsWith(own)
            && isList.test(column)
            && Names.find(schema, stem(column)).isEmpty();
    return half ? Names.find(schema, stem(column) + other).filter(isList) : Optional.empty();
  }

  private static String stem(StructField half) {
    return half.name().substring(0, half.name().length() - "_re".length());
  }

  /** A name for each field that suits a format, with a number added where two would be the same. */
  List<String> names(UnaryOperator<String> suit) {
    Set<String> names = new LinkedHashSet<>();
    for (Field field : fields) {
      String name = suit.apply(field.name());
      int copy = 1;
      while (!names.add(copy == 1 ? name : name + "_" + copy)) {
        copy++;
      }
    }
    return List.copyOf(names);
  }
}

package org.fbsbl.spark;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** One prepared row, as the solver reads it. Lists are of doubles, and may be nested once. */
interface Cells {
  boolean isNull(int column);

  /** A value as this kind of row holds it. */
  @Nullable Object get(int column);

  /**
   * A list's values, or each inner list's. For a null number, {@code forNull} is given its index
   * and throws, or says what stands for it. An inner list that is null stays so.
   */
  List<double @Nullable []> lists(int column, IntToDoubleFunction forNull);

  DataType type(int column);

  default boolean isNested(int column) {
    return ((ArrayType) type(column)).elementType() instanceof ArrayType;
  }

  /** Whether the table has this column at all. */
  default boolean exists(int column) {
    return !type(column).equals(DataTypes.NullType);
  }
}

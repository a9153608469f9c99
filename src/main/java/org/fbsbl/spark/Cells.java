package org.fbsbl.spark;

import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** One prepared row, as the solver reads it. Lists are of doubles, and may be nested once. */
interface Cells {
  boolean isNull(int column);

  /** A value as this kind of row holds it. */
  @Nullable Object get(int column);

  /** A list's values, or each inner list's. */
  List<double[]> lists(int column, String name);

  boolean isNested(int column);

  static boolean isNested(StructField field) {
    return ((ArrayType) field.dataType()).elementType() instanceof ArrayType;
  }

  static IllegalArgumentException nullElement(String name, int index) {
    return new IllegalArgumentException(
        name + " holds null at index " + index + ", expected a number");
  }
}

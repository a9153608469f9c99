package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Cells from Spark's internal row, whose lists can be copied without boxing each number. */
record InternalCells(InternalRow row, StructField[] fields) implements Cells {
  @Override
  public boolean isNull(int column) {
    return row.isNullAt(column);
  }

  @Override
  public @Nullable Object get(int column) {
    return isNull(column) ? null : row.get(column, fields[column].dataType());
  }

  @Override
  public DataType type(int column) {
    return fields[column].dataType();
  }

  @Override
  public List<double @Nullable []> lists(int column, IntToDoubleFunction forNull) {
    ArrayData list = row.getArray(column);
    if (!isNested(column)) {
      return Collections.singletonList(doubles(list, forNull));
    }
    List<double @Nullable []> lists = new ArrayList<>();
    for (int i = 0; i < list.numElements(); i++) {
      lists.add(list.isNullAt(i) ? null : doubles(list.getArray(i), forNull));
    }
    return Collections.unmodifiableList(lists);
  }

  /** toDoubleArray makes 0 of a null. */
  private static double[] doubles(ArrayData list, IntToDoubleFunction forNull) {
    double[] values = list.toDoubleArray();
    for (int i = 0; i < values.length; i++) {
      if (list.isNullAt(i)) {
        values[i] = forNull.applyAsDouble(i);
      }
    }
    return values;
  }
}

package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.List;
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
  public List<double[]> lists(int column, String name) {
    ArrayData list = withoutNulls(row.getArray(column), name);
    if (!isNested(column)) {
      return List.of(list.toDoubleArray());
    }
    List<double[]> lists = new ArrayList<>();
    for (int i = 0; i < list.numElements(); i++) {
      lists.add(withoutNulls(list.getArray(i), name).toDoubleArray());
    }
    return lists;
  }

  /** toDoubleArray would make 0 of a null. */
  private static ArrayData withoutNulls(ArrayData list, String name) {
    for (int i = 0; i < list.numElements(); i++) {
      if (list.isNullAt(i)) {
        throw Cells.nullElement(name, i);
      }
    }
    return list;
  }
}

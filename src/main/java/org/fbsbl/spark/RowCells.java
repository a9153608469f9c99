package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** Cells from a {@link Row}. */
record RowCells(Row row) implements Cells {
  @Override
  public boolean isNull(int column) {
    return row.isNullAt(column);
  }

  @Override
  public @Nullable Object get(int column) {
    return row.get(column);
  }

  @Override
  public DataType type(int column) {
    return row.schema().fields()[column].dataType();
  }

  @Override
  public List<double @Nullable []> lists(int column, IntToDoubleFunction forNull) {
    if (!isNested(column)) {
      return Collections.singletonList(doubles(row.getList(column), forNull));
    }
    List<double @Nullable []> lists = new ArrayList<>();
    for (Object inner : row.getList(column)) {
      // A row is the one Java door to an inner Scala sequence.
      lists.add(inner == null ? null : doubles(RowFactory.create(inner).getList(0), forNull));
    }
    return Collections.unmodifiableList(lists);
  }

  private static double[] doubles(List<Double> list, IntToDoubleFunction forNull) {
    double[] values = new double[list.size()];
    int index = 0;
    for (Double value : list) {
      values[index] = value == null ? forNull.applyAsDouble(index) : value;
      index++;
    }
    return values;
  }
}

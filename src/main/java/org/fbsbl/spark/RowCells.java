package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.List;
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
  public List<double[]> lists(int column, String name) {
    if (!isNested(column)) {
      return List.of(doubles(row.getList(column), name));
    }
    List<double[]> lists = new ArrayList<>();
    for (Object inner : row.getList(column)) {
      if (inner == null) {
        throw Cells.nullElement(name, lists.size());
      }
      // A row is the one Java door to an inner Scala sequence.
      lists.add(doubles(RowFactory.create(inner).getList(0), name));
    }
    return lists;
  }

  private static double[] doubles(List<Double> list, String name) {
    double[] values = new double[list.size()];
    int index = 0;
    for (Double value : list) {
      if (value == null) {
        throw Cells.nullElement(name, index);
      }
      values[index++] = value;
    }
    return values;
  }
}

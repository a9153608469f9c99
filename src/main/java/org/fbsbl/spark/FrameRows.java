package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Values;
import org.jspecify.annotations.Nullable;

/** Frames as the rows of a frame table. */
public final class FrameRows {
  public static final DataType DOUBLES = DataTypes.createArrayType(DataTypes.DoubleType, false);

  private FrameRows() {}

  /** One named, typed value of a row. */
  public record Cell(String name, DataType type, @Nullable Object value) {}

  /** The cells that a frame fills: its data, and whichever truth it has. */
  public static List<Cell> cells(Frame frame) {
    List<Cell> cells = new ArrayList<>();
    Frame.Truth truth = frame.truth();
    Stream.of(frame.y(), frame.phi(), truth.x(), truth.channel())
        .filter(Objects::nonNull)
        .forEach(values -> cells.addAll(cells(values)));
    if (truth.support() != null) {
      cells.add(
          new Cell(
              FrameColumn.TRUE_SUPPORT.label(),
              DataTypes.createArrayType(DataTypes.IntegerType, false),
              truth.support()));
    }
    if (truth.anglesDeg() != null) {
      cells.add(new Cell(FrameColumn.TRUE_DOA_DEG.label(), DOUBLES, truth.anglesDeg()));
    }
    return cells;
  }

  public static List<Cell> cells(Values values) {
    Cell re = new Cell(values.name() + "_re", DOUBLES, values.re());
    return values.im() == null
        ? List.of(re)
        : List.of(re, new Cell(values.name() + "_im", DOUBLES, values.im()));
  }

  public static StructType schema(List<Cell> cells) {
    return DataTypes.createStructType(
        cells.stream()
            .map(cell -> DataTypes.createStructField(cell.name(), cell.type(), true))
            .toList());
  }

  public static Row row(List<Cell> cells) {
    return RowFactory.create(cells.stream().map(Cell::value).toArray());
  }
}

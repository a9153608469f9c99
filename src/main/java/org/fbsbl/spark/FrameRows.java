package org.fbsbl.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Model;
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
    new TreeMap<>(truth.lists()).forEach((name, list) -> cells.add(new Cell(name, DOUBLES, list)));
    return cells;
  }

  public static List<Cell> cells(FlatMatrix values) {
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

  /** A list of doubles, with NaN for a null element and no elements for a null list. */
  public static double[] doubles(Row row, int column) {
    List<@Nullable Double> list = row.isNullAt(column) ? List.of() : row.getList(column);
    double[] values = new double[list.size()];
    int next = 0;
    for (Double value : list) {
      values[next++] = value == null ? Double.NaN : value;
    }
    return values;
  }

  /**
   * A table's first frames, by their value in a column of longs. Each is decoded when asked for.
   */
  public static Map<Long, Supplier<Frame>> read(
      Dataset<Row> table, Column key, int count, Recipe recipe) {
    Map<Long, Supplier<Frame>> frames = new HashMap<>();
    for (Row row : withTruth(table, recipe.model(), key).takeAsList(count)) {
      frames.put(row.getLong(row.size() - 1), () -> frame(row, recipe));
    }
    return frames;
  }

  /** Every {@link FrameColumn}, the model's own lists, and then {@code more}. */
  static Dataset<Row> withTruth(Dataset<Row> table, Model model, Column... more) {
    return table.select(
        FrameColumn.readAllFrom(
            table.schema(),
            Stream.concat(
                    model.truthLists().stream()
                        .map(name -> FrameColumn.readList(table.schema(), name)),
                    Arrays.stream(more))
                .toArray(Column[]::new)));
  }

  /** From a row of that. */
  static Frame frame(Row row, Recipe recipe) {
    FrameDecoder decoder = new FrameDecoder(new RowCells(row));
    return recipe.corrected(
        decoder.frame(
            decoder.truthLists(recipe.model().truthLists(), FrameColumn.values().length)));
  }

  /** Times are objects of the class that these rows' session uses, be it the thread's or not. */
  static Encoder<Row> encoder(Dataset<Row> like, StructType schema) {
    return like.sparkSession().createDataFrame(List.<Row>of(), schema).encoder();
  }
}

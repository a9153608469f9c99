package org.fbsbl.spark;

import static org.fbsbl.model.ResultColumn.Type.FLAG;
import static org.fbsbl.model.ResultColumn.Type.INTEGER;
import static org.fbsbl.model.ResultColumn.Type.NUMBER;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.fbsbl.model.Model;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.Scores;
import org.fbsbl.model.SolvedFrame;
import org.jspecify.annotations.Nullable;

/** The columns that solving adds: those of the fit, the model's own, the scores and the faults. */
public final class EstimateColumns {
  /** Null for a frame that was solved; for one that was not, the only column that is set. */
  public static final String REJECT_REASON = "reject_reason";

  /** In a campaign, these say where a frame came from. */
  public static final String SOURCE_FILE = "source_file";

  public static final String SOURCE_ROW = "source_row";
  public static final List<String> SOURCE = List.of(SOURCE_FILE, SOURCE_ROW);

  private static final List<ResultColumn> FIT =
      List.of(
          new ResultColumn("converged", FLAG, frame -> frame.estimate().converged()),
          new ResultColumn("iterations", INTEGER, frame -> frame.estimate().iterations()),
          new ResultColumn("noise_variance", NUMBER, frame -> frame.estimate().noiseVariance()),
          new ResultColumn("residual", NUMBER, frame -> frame.estimate().residual()),
          new ResultColumn("solve_us", NUMBER, SolvedFrame::microseconds),
          new ResultColumn("elbo", NUMBER, frame -> ResultColumn.boxed(frame.estimate().elbo())),
          new ResultColumn("active_count", INTEGER, frame -> frame.estimate().components().size()));

  private static final List<ResultColumn> SCORES =
      List.of(
          new ResultColumn("nmse", NUMBER, frame -> frame.scores().nmse()),
          support("support_exact", FLAG, Scores.SupportErrors::exact),
          support("false_blocks", INTEGER, Scores.SupportErrors::falseBlocks),
          support("missed_blocks", INTEGER, Scores.SupportErrors::missedBlocks),
          support("block_accuracy", NUMBER, Scores.SupportErrors::accuracy),
          new ResultColumn("ospa_deg", NUMBER, frame -> frame.scores().ospaDeg()));

  private final List<ResultColumn> columns;

  EstimateColumns(Model model) {
    columns = Stream.concat(released(model), FaultColumns.ALL.stream()).toList();
  }

  /** The names that an input column yields, as it has since the first release. */
  public static List<String> reserved(Model model) {
    return Stream.concat(
            released(model)
                .map(ResultColumn::name)
                .filter(name -> !ResultColumn.YIELDING.contains(name)),
            Stream.of(REJECT_REASON))
        .toList();
  }

  /**
   * Those that the estimates table keeps, beside the input's {@code carried} columns. These change
   * only the names, never the order.
   */
  public static List<StructField> stored(Model model, Collection<String> carried) {
    return new EstimateColumns(model)
        .columns.stream()
            .map(
                column ->
                    DataTypes.createStructField(
                        FaultColumns.nameBeside(carried, column.name()),
                        sparkType(column.type()),
                        true))
            .toList();
  }

  public static List<String> storedNames(Model model, Collection<String> carried) {
    return stored(model, carried).stream().map(StructField::name).toList();
  }

  static List<StructField> fields(Model model, Collection<String> carried) {
    List<StructField> fields = new ArrayList<>(stored(model, carried));
    fields.add(DataTypes.createStructField(REJECT_REASON, DataTypes.StringType, true));
    return fields;
  }

  /** A row of the carried cells, and then {@link #fields}. */
  @Nullable Object[] row(Cells cells, int carried, Outcome outcome) {
    @Nullable Object[] values = new Object[carried + columns.size() + 1];
    int first = FrameColumn.values().length;
    for (int i = 0; i < carried; i++) {
      values[i] = cells.get(first + i);
    }
    if (outcome instanceof Outcome.Solved solved) {
      for (int i = 0; i < columns.size(); i++) {
        values[carried + i] = columns.get(i).source().from(solved.frame());
      }
    } else {
      values[values.length - 1] = ((Outcome.Rejected) outcome).reason();
    }
    return values;
  }

  private static DataType sparkType(ResultColumn.Type type) {
    return switch (type) {
      case FLAG -> DataTypes.BooleanType;
      case INTEGER -> DataTypes.IntegerType;
      case NUMBER -> DataTypes.DoubleType;
      case TEXT -> DataTypes.StringType;
      case INTEGERS -> DataTypes.createArrayType(DataTypes.IntegerType, false);
      case NUMBERS -> FrameRows.DOUBLES;
      case TEXTS -> DataTypes.createArrayType(DataTypes.StringType, false);
    };
  }

  private static Stream<ResultColumn> released(Model model) {
    return Stream.of(FIT, model.columns(), SCORES).flatMap(List::stream);
  }

  private static ResultColumn support(
      String name, ResultColumn.Type type, Function<Scores.SupportErrors, Object> source) {
    return new ResultColumn(
        name,
        type,
        frame -> Optional.ofNullable(frame.scores().support()).map(source).orElse(null));
  }
}

package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_distinct;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.fbsbl.spark.FaultColumns;

/**
 * How many frames had one kind of finding, in one row or column or else {@link #ANYWHERE}.
 *
 * @param decibels the median; NaN for a kind that has none
 */
public record Tally(String kind, int index, long frames, double decibels) {
  static final int ANYWHERE = -1;
  static final String MODEL_ERROR = "model_error";

  /** The kind of every frame whose solver told of faults, as that of 1.0.0 did not. */
  static final String EXAMINED = "examined";

  /** The most frequent are enough to tell from, and bound what the driver holds. */
  private static final int MOST = 10_000;

  /** Phases off by 0.6°, which a calibration would hardly better. */
  private static final double LEAST_ERROR_DB = -40;

  /**
   * A row for each label of each frame, with its level to a tenth of a decibel. {@code carried} are
   * the input's columns among the estimates.
   */
  static Dataset<Row> partial(Dataset<Row> estimates, Collection<String> carried) {
    UnaryOperator<String> name = column -> FaultColumns.nameBeside(carried, column);
    Column noise = col(name.apply(FaultColumns.NOISE_MODEL));
    Column error = col(name.apply(FaultColumns.MODEL_ERROR_DB));
    Column faults = col(name.apply(FaultColumns.FAULTS));
    Column levels = col(name.apply(FaultColumns.FAULT_DB));
    // Spark's lambdas take a Scala type in Java, and so are written in SQL.
    Column kinds =
        expr(
            "transform(%s, fault -> substring_index(fault, '%s', 1))"
                .formatted(name.apply(FaultColumns.FAULTS), FaultColumns.AT));
    Column none = lit(Double.NaN);
    return estimates
        .where(noise.isNotNull())
        .select(
            concat(
                    array(lit(EXAMINED), noise, when(error.gt(LEAST_ERROR_DB), MODEL_ERROR)),
                    faults,
                    kinds)
                .as("labels"),
            concat(array(none, none, error), levels, levels).as("levels"))
        // A frame counts once for a kind, however many rows have it.
        .select(explode(array_distinct(col("labels"))).as("label"), col("labels"), col("levels"))
        .where(col("label").isNotNull())
        .select(
            col("label"),
            expr("round(nanvl(levels[int(array_position(labels, label)) - 1], null), 1)")
                .as("level"),
            lit(1L).as("frames"));
  }

  static Dataset<Row> merged(Dataset<Row> partial) {
    return partial.groupBy("label", "level").agg(functions.sum("frames").as("frames"));
  }

  static List<Tally> of(Dataset<Row> partial) {
    return partial
        .groupBy("label")
        .agg(
            functions.sum("frames").as("frames"),
            functions.coalesce(
                functions.percentile(col("level"), lit(0.5), col("frames")), lit(Double.NaN)))
        .orderBy(col("frames").desc(), col("label"))
        .takeAsList(MOST)
        .stream()
        .map(row -> labelled(row.getString(0), row.getLong(1), row.getDouble(2)))
        .toList();
  }

  static Tally labelled(String label, long frames, double decibels) {
    String[] parts = label.split(FaultColumns.AT, -1);
    return new Tally(
        parts[0], parts.length == 1 ? ANYWHERE : Integer.parseInt(parts[1]), frames, decibels);
  }
}

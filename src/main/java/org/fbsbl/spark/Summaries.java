package org.fbsbl.spark;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.log10;
import static org.apache.spark.sql.functions.percentile_approx;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Statistics over estimates, as one Spark aggregation. A score without truth is null. */
public final class Summaries {
  private static final int PERCENTILE_ACCURACY = 10_000;

  private Summaries() {}

  /** One row for each group, in order, or a single row without {@code groupBy}. */
  public static Dataset<Row> of(Dataset<Row> estimates, String... groupBy) {
    Map<String, Column> statistics = statistics(estimates.schema());
    Column[] keys = new Column[groupBy.length];
    Column[] order = new Column[groupBy.length];
    for (int i = 0; i < groupBy.length; i++) {
      String name = Names.avoiding(statistics.keySet(), List.of(groupBy), groupBy[i]);
      keys[i] = Names.column(groupBy[i]).as(name);
      order[i] = Names.column(name);
    }
    Column[] values =
        statistics.entrySet().stream()
            .map(entry -> entry.getValue().as(entry.getKey()))
            .toArray(Column[]::new);
    Dataset<Row> summary =
        estimates.groupBy(keys).agg(values[0], Arrays.copyOfRange(values, 1, values.length));
    return groupBy.length == 0 ? summary : summary.repartition(1).sortWithinPartitions(order);
  }

  private static Map<String, Column> statistics(StructType schema) {
    Column hits = col("active_count").minus(col("false_blocks"));
    boolean countsKnown =
        Names.find(schema, "doa_deg").isPresent()
            && Names.find(schema, "true_doa_deg")
                .filter(field -> field.dataType() instanceof ArrayType)
                .isPresent();
    Map<String, Column> statistics = new LinkedHashMap<>();
    statistics.put("frames", count(lit(1)));
    statistics.put("rejected", count(when(col("converged").isNull(), 1)));
    statistics.put("converged_rate", rate(col("converged")));
    statistics.put("mean_active", avg("active_count"));
    statistics.put("nmse_db", decibels(avg("nmse")));
    statistics.put(
        "nmse_median_db",
        decibels(percentile_approx(col("nmse"), lit(0.5), lit(PERCENTILE_ACCURACY))));
    statistics.put(
        "nmse_p90_db",
        decibels(percentile_approx(col("nmse"), lit(0.9), lit(PERCENTILE_ACCURACY))));
    statistics.put("support_exact_rate", rate(col("support_exact")));
    statistics.put("block_accuracy", avg("block_accuracy"));
    statistics.put("precision", share(sum(hits), sum("false_blocks")));
    statistics.put("recall", share(sum(hits), sum("missed_blocks")));
    statistics.put("ospa_deg", avg("ospa_deg"));
    statistics.put("count_exact_rate", rate(countsKnown ? countIsExact() : lit(null)));
    statistics.put("mean_iterations", avg("iterations"));
    statistics.put("mean_solve_us", avg("solve_us"));
    return statistics;
  }

  private static Column countIsExact() {
    Column truth = functions.array_remove(col("true_doa_deg").cast("array<double>"), Double.NaN);
    return when(truth.isNotNull(), functions.size(truth).equalTo(col("active_count")));
  }

  private static Column rate(Column flag) {
    return avg(flag.cast(DataTypes.DoubleType));
  }

  private static Column share(Column right, Column wrong) {
    return when(right.plus(wrong).gt(0), right.divide(right.plus(wrong)));
  }

  /** Spark's logarithm of 0 is null, which here would mean "no truth". */
  private static Column decibels(Column ratio) {
    return log10(ratio.plus(Double.MIN_NORMAL)).multiply(10);
  }
}

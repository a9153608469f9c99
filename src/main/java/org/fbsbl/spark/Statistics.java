package org.fbsbl.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.log10;
import static org.apache.spark.sql.functions.percentile_approx;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The columns of a summary, from estimates at once, or by way of partial sums that can be merged.
 */
public final class Statistics {
  private static final int PERCENTILE_ACCURACY = 10_000;

  /** Partial sums keep the NMSE in bins of 0.01 dB. */
  private static final double BINS_PER_DB = 100;

  private static final String BIN = "__fbsbl_bin";
  private static final String SUM = "__fbsbl_sum_";

  private static final String COVERAGE = "coverage";

  /** A 95% interval reaches so many standard deviations. */
  private static final double REACH = 1.96;

  private Statistics() {}

  /** One row for each group, in order, or a single row without groups. */
  static Dataset<Row> of(Dataset<Row> estimates, List<String> groupBy) {
    Map<String, Column> terms = terms(estimates.schema());
    return grouped(
        estimates,
        groupBy,
        terms.containsKey(COVERAGE),
        name -> sum(Objects.requireNonNull(terms.get(name))),
        share -> decibels(percentile_approx(col("nmse"), lit(share), lit(PERCENTILE_ACCURACY))));
  }

  /**
   * The sums for each group and bin. Several such tables are merged by {@link #merged} of their
   * union.
   */
  public static Dataset<Row> partial(Dataset<Row> estimates, List<String> groupBy) {
    List<Column> columns = new ArrayList<>(groupBy.stream().map(Names::column).toList());
    columns.add(functions.round(decibels(col("nmse")).multiply(BINS_PER_DB)).as(BIN));
    terms(estimates.schema()).forEach((name, term) -> columns.add(term.as(SUM + name)));
    return estimates.select(columns.toArray(Column[]::new));
  }

  public static Dataset<Row> merged(Dataset<Row> partial) {
    Column[] sums =
        Arrays.stream(partial.columns())
            .filter(name -> name.startsWith(SUM))
            .map(name -> sum(name).as(name))
            .toArray(Column[]::new);
    return partial
        .groupBy(
            Arrays.stream(partial.columns())
                .filter(name -> !name.startsWith(SUM))
                .map(Names::column)
                .toArray(Column[]::new))
        .agg(sums[0], Arrays.copyOfRange(sums, 1, sums.length));
  }

  /** By any of the groups that the partial sums have. */
  public static Dataset<Row> ofPartial(Dataset<Row> partial, List<String> groupBy) {
    return grouped(
        partial,
        groupBy,
        Names.find(partial.schema(), SUM + COVERAGE).isPresent(),
        name -> sum(SUM + name),
        share ->
            functions.percentile(col(BIN), lit(share), col(SUM + "frames")).divide(BINS_PER_DB));
  }

  /** What is summed. A mean has its count beside it, under its name and _n. */
  private static Map<String, Column> terms(StructType schema) {
    boolean countsKnown =
        Names.find(schema, "doa_deg").isPresent()
            && Names.find(schema, "true_doa_deg")
                .filter(field -> field.dataType() instanceof ArrayType)
                .isPresent();
    Map<String, Column> terms = new LinkedHashMap<>();
    terms.put("frames", lit(1L));
    terms.put("rejected", col("converged").isNull().cast(DataTypes.LongType));
    terms.put("hits", col("active_count").minus(col("false_blocks")));
    Stream.of("false_blocks", "missed_blocks").forEach(name -> terms.put(name, col(name)));
    for (String name :
        List.of(
            "converged",
            "active_count",
            "nmse",
            "support_exact",
            "block_accuracy",
            "ospa_deg",
            "count_exact",
            "iterations",
            "solve_us")) {
      Column value =
          !name.equals("count_exact") ? col(name) : countsKnown ? countIsExact() : lit(null);
      terms.put(name, value.cast(DataTypes.DoubleType));
      terms.put(name + "_n", value.isNotNull().cast(DataTypes.LongType));
    }
    if (countsKnown && Names.find(schema, "doa_std_deg").isPresent()) {
      Column hits = intervalsThatHold();
      terms.put(COVERAGE, functions.aggregate(hits, lit(0.0), Column::plus));
      terms.put(
          COVERAGE + "_n",
          when(hits.isNotNull(), functions.size(hits)).otherwise(0).cast(DataTypes.LongType));
    }
    return terms;
  }

  private static Map<String, Column> statistics(
      boolean hasCoverage, Function<String, Column> total, DoubleFunction<Column> nmseQuantile) {
    Function<String, Column> mean =
        name ->
            when(
                total.apply(name + "_n").gt(0), total.apply(name).divide(total.apply(name + "_n")));
    Map<String, Column> statistics = new LinkedHashMap<>();
    Stream.of("frames", "rejected")
        .forEach(name -> statistics.put(name, functions.coalesce(total.apply(name), lit(0L))));
    statistics.put("converged_rate", mean.apply("converged"));
    statistics.put("mean_active", mean.apply("active_count"));
    statistics.put("nmse_db", decibels(mean.apply("nmse")));
    statistics.put("nmse_median_db", nmseQuantile.apply(0.5));
    statistics.put("nmse_p90_db", nmseQuantile.apply(0.9));
    statistics.put("support_exact_rate", mean.apply("support_exact"));
    statistics.put("block_accuracy", mean.apply("block_accuracy"));
    statistics.put("precision", share(total.apply("hits"), total.apply("false_blocks")));
    statistics.put("recall", share(total.apply("hits"), total.apply("missed_blocks")));
    statistics.put("ospa_deg", mean.apply("ospa_deg"));
    statistics.put("count_exact_rate", mean.apply("count_exact"));
    statistics.put("mean_iterations", mean.apply("iterations"));
    statistics.put("mean_solve_us", mean.apply("solve_us"));
    if (hasCoverage) {
      statistics.put(COVERAGE, mean.apply(COVERAGE));
    }
    return statistics;
  }

  private static Dataset<Row> grouped(
      Dataset<Row> rows,
      List<String> groupBy,
      boolean hasCoverage,
      Function<String, Column> total,
      DoubleFunction<Column> nmseQuantile) {
    Map<String, Column> statistics = statistics(hasCoverage, total, nmseQuantile);
    UnaryOperator<String> free = name -> Names.avoiding(statistics.keySet(), groupBy, name);
    Column[] values =
        statistics.entrySet().stream()
            .map(entry -> entry.getValue().as(entry.getKey()))
            .toArray(Column[]::new);
    Dataset<Row> summary =
        rows.groupBy(
                groupBy.stream()
                    .map(name -> Names.column(name).as(free.apply(name)))
                    .toArray(Column[]::new))
            .agg(values[0], Arrays.copyOfRange(values, 1, values.length));
    return groupBy.isEmpty()
        ? summary
        : summary
            .repartition(1)
            .sortWithinPartitions(
                groupBy.stream().map(free).map(Names::column).toArray(Column[]::new));
  }

  private static Column trueAngles() {
    return functions.array_remove(col("true_doa_deg").cast("array<double>"), Double.NaN);
  }

  /** 1 or 0 for each of the strongest sources, as many as there are true ones. */
  private static Column intervalsThatHold() {
    Column all =
        functions.zip_with(
            col("doa_deg"),
            col("doa_std_deg"),
            (angle, deviation) ->
                functions
                    .exists(
                        trueAngles(),
                        truth ->
                            functions
                                .abs(
                                    functions
                                        .pmod(angle.minus(truth).plus(180), lit(360))
                                        .minus(180))
                                .leq(deviation.multiply(REACH)))
                    .cast(DataTypes.DoubleType));
    return when(
        trueAngles().isNotNull(), functions.slice(all, lit(1), functions.size(trueAngles())));
  }

  private static Column countIsExact() {
    Column truth = trueAngles();
    return when(truth.isNotNull(), functions.size(truth).equalTo(col("active_count")));
  }

  private static Column share(Column right, Column wrong) {
    return when(right.plus(wrong).gt(0), right.divide(right.plus(wrong)));
  }

  /** Spark's logarithm of 0 is null, which here would mean "no truth". */
  private static Column decibels(Column ratio) {
    return log10(ratio.plus(Double.MIN_NORMAL)).multiply(10);
  }
}

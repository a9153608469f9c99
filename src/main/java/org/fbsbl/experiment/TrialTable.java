package org.fbsbl.experiment;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.chart.Chart;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Scores;
import org.fbsbl.report.Page;
import org.fbsbl.report.TextTable;
import org.fbsbl.spark.Portable;
import org.jspecify.annotations.Nullable;

/** An experiment's means, one row for each trial in its order. */
public record TrialTable(Experiment experiment, List<Row> rows) {
  private static final StructType RUN =
      StructType.fromDDL(
          "trial int, nmse double, block_accuracy double, ospa_deg double, active int, iterations"
              + " int, milliseconds double, estimate_rms double");

  /** Solves every run of every trial on the executors. */
  public static TrialTable of(SparkSession spark, Experiment experiment) {
    Broadcast<Portable<List<Experiment.Trial>>> trials =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new Portable<>(experiment.trials()));
    int count = experiment.trials().size();
    // Every task takes whole runs over all trials, so tasks cost about the same.
    MapFunction<Long, Row> measure =
        index -> measure(trials.value().value(), (int) (index % count), index / count);
    int tasks = Math.min(experiment.runs(), 10 * spark.sparkContext().defaultParallelism());
    List<Row> rows =
        spark
            .range(0, (long) count * experiment.runs(), 1, tasks)
            .map(measure, Encoders.row(RUN))
            .groupBy("trial")
            .agg(
                functions.log10(avg("nmse")).multiply(10).as("nmse_db"),
                avg("block_accuracy").as("block_accuracy"),
                avg("ospa_deg").as("ospa_deg"),
                avg("active").as("mean_active"),
                avg("iterations").as("mean_iterations"),
                functions
                    .median(col("milliseconds"))
                    .as("run_time_ms"), // The first runs are not yet compiled.
                avg("estimate_rms").as("estimate_rms"))
            .collectAsList();
    trials.destroy();
    return new TrialTable(
        experiment, rows.stream().sorted(Comparator.comparingInt(row -> row.getInt(0))).toList());
  }

  public String csv() {
    TextTable table = table();
    return Stream.concat(Stream.of(table.header()), table.rows().stream())
        .map(
            line ->
                line.stream()
                    .map(cell -> cell.contains(",") ? '"' + cell + '"' : cell)
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }

  public Page page() {
    List<Chart> charts = new ArrayList<>();
    for (String group :
        experiment.trials().stream().map(Experiment.Trial::group).distinct().toList()) {
      experiment.panels().forEach(panel -> charts.add(chart(group, panel)));
    }
    String subtitle =
        experiment.runs() == 1
            ? ""
            : "Means over " + experiment.runs() + " runs; run times are medians.";
    return new Page(
        experiment.title(), subtitle, List.of(), List.of(new Page.Part("", "", charts, List.of())));
  }

  private TextTable table() {
    List<String> columns = List.of(rows.get(0).schema().fieldNames());
    List<List<@Nullable Object>> cells = new ArrayList<>();
    for (Row row : rows) {
      Experiment.Trial trial = trial(row);
      List<@Nullable Object> line =
          new ArrayList<>(
              Arrays.asList(
                  trial.group().isEmpty() ? null : trial.group(), trial.variant(), trial.x()));
      IntStream.range(1, row.size()).forEach(i -> line.add(row.get(i)));
      cells.add(line);
    }
    return TextTable.of(
        Stream.concat(Stream.of("case", "solver", experiment.x().label()), columns.stream().skip(1))
            .toList(),
        cells);
  }

  private Chart chart(String group, Experiment.Panel panel) {
    Map<String, List<double[]>> curves = new LinkedHashMap<>();
    for (Row row : rows) {
      Experiment.Trial trial = trial(row);
      if (trial.group().equals(group) && row.getAs(panel.column()) instanceof Double value) {
        curves
            .computeIfAbsent(trial.variant(), variant -> new ArrayList<>())
            .add(new double[] {trial.x(), value});
      }
    }
    Chart.Style style = experiment.runs() == 1 ? Chart.Style.CURVE : Chart.Style.LINE;
    return new Chart(
        group,
        experiment.x(),
        panel.axis(),
        curves.entrySet().stream()
            .map(curve -> new Chart.Series(curve.getKey(), style, curve.getValue()))
            .toList());
  }

  private Experiment.Trial trial(Row row) {
    return experiment.trials().get(row.getInt(0));
  }

  private static Row measure(List<Experiment.Trial> trials, int index, long run) {
    Experiment.Trial trial = trials.get(index);
    Measurement measured = Measurement.of(trial.recipe(), trial.frames().draw(run));
    Scores scores = measured.scores();
    Scores.SupportErrors support = scores.support();
    Matrix weights = measured.recovery().weights();
    return RowFactory.create(
        index,
        scores.nmse(),
        support == null ? null : support.accuracy(),
        scores.ospaDeg(),
        measured.estimate().components().size(),
        measured.estimate().iterations(),
        measured.milliseconds(),
        weights.norm() / Math.sqrt(weights.rows()));
  }
}

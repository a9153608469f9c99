package org.fbsbl.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.sql.Row;
import org.fbsbl.campaign.Tracking;
import org.fbsbl.chart.Chart;
import org.fbsbl.job.TrackKeys;
import org.fbsbl.model.Model;
import org.fbsbl.model.Quantity;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.TrackColumns;

/** The tracks of the largest sequences, over time. */
final class TrackCharts {
  private static final int SEQUENCES = 4;
  private static final int ROWS = 2500;
  private static final int TRACKS = 16;

  static final String NOTE =
      "Up to " + TRACKS + " of the longest, in up to " + SEQUENCES + " sequences.";

  private TrackCharts() {}

  static List<Chart> of(Tracking tracking, TrackKeys keys, Model model) {
    int named = tracking.columns().by().size();
    List<Chart> charts = new ArrayList<>();
    for (List<Row> rows :
        tracking.sample(SEQUENCES, ROWS).stream().filter(rows -> !rows.isEmpty()).toList()) {
      String name =
          IntStream.rangeClosed(1, named)
              .mapToObj(i -> TextTable.text(TextTable.cell(rows.get(0), i)) + ": ")
              .collect(Collectors.joining());
      ToDoubleFunction<Row> time = clock(rows, keys.timeIsPerFile());
      List<List<Row>> tracks =
          rows.stream()
              .sorted(Comparator.comparingDouble(time))
              .collect(Collectors.groupingBy(TrackCharts::track))
              .values()
              .stream()
              .sorted(Comparator.comparingInt(track -> -track.size()))
              .limit(TRACKS)
              .sorted(Comparator.comparingLong(track -> track(track.get(0))))
              .toList();
      for (Quantity quantity : model.quantities()) {
        charts.add(
            new Chart(
                name + quantity.label() + " of each track",
                Chart.Axis.linear(
                    keys.time() + (keys.timeIsPerFile() ? "" : ", from its first value")),
                Chart.Axis.linear(quantity.label()),
                tracks.stream().map(track -> series(track, time, quantity)).toList()));
      }
    }
    return charts;
  }

  /** Files that each have a time of their own are drawn one after the other. */
  private static ToDoubleFunction<Row> clock(List<Row> rows, boolean perFile) {
    Function<Row, String> part = row -> perFile ? row.getAs(EstimateColumns.SOURCE_FILE) : "";
    Map<String, DoubleSummaryStatistics> spans =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    part, TreeMap::new, Collectors.summarizingDouble(row -> row.getDouble(0))));
    Map<String, Double> origins = new HashMap<>();
    double end = 0;
    for (Map.Entry<String, DoubleSummaryStatistics> span : spans.entrySet()) {
      origins.put(span.getKey(), perFile ? end : -span.getValue().getMin());
      end += span.getValue().getMax() + 1;
    }
    return row -> origins.getOrDefault(part.apply(row), 0.0) + row.getDouble(0);
  }

  /** A curve would cross the chart where an angle wraps. */
  private static Chart.Series series(
      List<Row> track, ToDoubleFunction<Row> time, Quantity quantity) {
    double[] values =
        track.stream()
            .mapToDouble(row -> (float) (quantity.unit() * row.<Double>getAs(quantity.column())))
            .toArray();
    double span = StatUtils.max(values) - StatUtils.min(values);
    boolean wraps =
        span > 180
            && IntStream.range(1, values.length)
                .anyMatch(i -> Math.abs(values[i] - values[i - 1]) > span / 2);
    return Chart.Series.of(
        "track " + track(track.get(0)),
        wraps ? Chart.Style.DOTS : Chart.Style.CURVE,
        values.length,
        i -> time.applyAsDouble(track.get(i)),
        i -> values[i]);
  }

  private static long track(Row row) {
    return row.<Long>getAs(TrackColumns.TRACK);
  }
}

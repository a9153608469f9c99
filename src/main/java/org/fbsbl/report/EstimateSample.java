package org.fbsbl.report;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.fbsbl.campaign.Tables;
import org.fbsbl.model.ChannelModel;
import org.fbsbl.model.DoaModel;
import org.fbsbl.model.LinearModel;
import org.fbsbl.model.Model;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.Names;

/**
 * An even sample of the estimates, in the order of the input, and the charts that are drawn from
 * it.
 */
final class EstimateSample {
  private static final int FRAMES = 1500;
  private static final int COMPONENTS = 8;
  private static final int BINS = 30;

  private final Model model;
  private final long frames;
  private final List<Row> rows;

  EstimateSample(Dataset<Row> estimates, Model model, long frames) {
    this.model = model;
    this.frames = frames;
    String positions =
        model instanceof DoaModel
            ? "doa_deg"
            : model instanceof ChannelModel ? "delay_s" : "support";
    boolean hasTruth =
        model instanceof DoaModel && Names.find(estimates.schema(), "true_doa_deg").isPresent();

    Column truth = hasTruth ? col("true_doa_deg") : lit(null);
    Column drawn =
        functions
            .pmod(
                functions.xxhash64(col(Tables.SOURCE_FILE), col(Tables.SOURCE_ROW)),
                lit(Math.max(1, frames)))
            .lt(FRAMES);
    rows =
        estimates
            .where(drawn)
            .select(
                first(col(positions)),
                first(truth),
                col("iterations"),
                col("solve_us"),
                col("residual"),
                col(Tables.SOURCE_FILE),
                col(Tables.SOURCE_ROW))
            .collectAsList()
            .stream()
            .sorted(
                Comparator.comparing((Row row) -> row.getString(5))
                    .thenComparingLong(row -> row.getLong(6)))
            .toList();
  }

  String note() {
    return rows.size() < frames
        ? String.format(Locale.ROOT, "From a sample of %,d frames.", rows.size())
        : "";
  }

  List<Chart> positions() {
    String label =
        model instanceof DoaModel
            ? "angle (°)"
            : model instanceof ChannelModel ? "delay (ns)" : "active block";
    List<Chart.Series> series =
        model instanceof LinearModel
            ? List.of(points("estimate", Chart.Style.DOTS, 0, 0, COMPONENTS))
            : List.of(
                points("strongest", Chart.Style.DOTS, 0, 0, 1),
                points("others", Chart.Style.DOTS, 0, 1, COMPONENTS),
                points("truth", Chart.Style.RINGS, 1, 0, COMPONENTS));
    return List.of(
        new Chart(
            "Up to " + COMPONENTS + " components of each frame",
            Chart.Axis.linear("frame, in the order of the input"),
            Chart.Axis.linear(label),
            series));
  }

  List<Chart> effort() {
    return List.of(
        histogram("Iterations", "iterations", row -> row.getInt(2), 1),
        histogram(
            "Time to solve a frame",
            "ms; the first frames run before the solver is compiled",
            row -> row.getDouble(3) / 1e3,
            0),
        histogram(
            "Residual", "‖Y − ΦX̂‖² / ‖Y‖² (dB)", row -> 10 * Math.log10(row.getDouble(4)), 0));
  }

  private Chart.Series points(String name, Chart.Style style, int column, int from, int to) {
    double unit = model instanceof ChannelModel ? 1e9 : 1;
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      double[] values = FrameRows.doubles(rows.get(i), column);
      for (int j = from; j < Math.min(to, values.length); j++) {
        points.add(
            new double[] {
              Math.rint((double) i * (double) frames / rows.size()), (float) (unit * values[j])
            });
      }
    }
    return new Chart.Series(name, style, points);
  }

  /** The last bin also holds the top 2%, so that a few outliers do not flatten the rest. */
  private Chart histogram(
      String title, String label, ToDoubleFunction<Row> field, double narrowest) {
    double[] values = rows.stream().mapToDouble(field).filter(Double::isFinite).sorted().toArray();
    if (values.length == 0) {
      return new Chart(title, Chart.Axis.linear(label), Chart.Axis.linear("frames"), List.of());
    }
    double top = values[(int) (0.98 * values.length)];
    double rough = Math.max(Math.max(narrowest, 1e-3), (top - values[0]) / BINS);
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double width =
        decade
            * DoubleStream.of(1, 2, 5, 10)
                .filter(step -> step * decade >= rough)
                .findFirst()
                .orElse(10);
    long first = (long) Math.floor(values[0] / width);
    int[] counts = new int[(int) ((long) Math.floor(top / width) - first + 1)];
    for (double value : values) {
      counts[(int) Math.min(counts.length - 1, (long) Math.floor(value / width) - first)]++;
    }
    List<String> names =
        IntStream.range(0, counts.length)
            .mapToObj(
                i -> Table.text((double) (first + i) * width) + (i == counts.length - 1 ? "+" : ""))
            .toList();
    return new Chart(
        title,
        new Chart.Axis(label, false, names),
        Chart.Axis.linear("frames"),
        List.of(
            Chart.Series.of("frames", Chart.Style.BARS, counts.length, i -> i, i -> counts[i])));
  }

  private static Column first(Column list) {
    return functions.slice(list.cast("array<double>"), 1, COMPONENTS);
  }
}

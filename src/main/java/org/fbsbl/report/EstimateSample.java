package org.fbsbl.report;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.chart.Chart;
import org.fbsbl.model.MapChart;
import org.fbsbl.model.Model;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.Names;
import org.jspecify.annotations.Nullable;

/**
 * An even sample of the estimates, in the order of the input, and the charts that are drawn from
 * it.
 */
final class EstimateSample {

  private static final int COMPONENTS = Chart.MAX_COMPONENTS;
  private static final int RECORDINGS = 6;
  private static final int BINS = 30;

  private final List<Quantity> quantities;
  private final List<MapChart> maps;
  private final long frames;
  private final boolean timed;
  private final List<Row> rows;

  /** If timed, the frames were cut from recordings. */
  EstimateSample(Dataset<Row> estimates, Model model, long frames, boolean timed) {
    this.timed = timed;
    this.frames = frames;
    quantities = model.quantities();
    maps = model.maps();
    List<Column> columns = new ArrayList<>();
    Stream.of(
            "iterations",
            "solve_us",
            "residual",
            EstimateColumns.SOURCE_FILE,
            EstimateColumns.SOURCE_ROW)
        .forEach(name -> columns.add(col(name)));
    quantities.stream()
        .flatMap(
            quantity ->
                Stream.concat(Stream.of(quantity.column()), Stream.ofNullable(quantity.truth())))
        .forEach(
            name -> columns.add(first(FrameColumn.readList(estimates.schema(), name)).as(name)));
    if (timed) {
      columns.add(col(RecordingNeeds.START));
    }

    rows =
        estimates.select(columns.toArray(Column[]::new)).collectAsList().stream()
            .sorted(
                Comparator.comparing((Row row) -> row.<String>getAs(EstimateColumns.SOURCE_FILE))
                    .thenComparingLong(row -> row.<Long>getAs(EstimateColumns.SOURCE_ROW)))
            .toList();
  }

  String note() {
    return rows.size() < frames
        ? String.format(Locale.ROOT, "From a sample of %,d frames.", rows.size())
        : "";
  }

  List<Chart> positions() {
    List<Function<String, double[]>> lists =
        rows.stream().<Function<String, double[]>>map(row -> name -> list(row, name)).toList();
    return Stream.concat(
            maps.stream().map(map -> map.draw(map.title(), lists)),
            timed ? overTime() : quantities.stream().map(this::acrossFrames))
        .toList();
  }

  /** A list of doubles; an empty one if the row has no such list. */
  static double[] list(Row row, @Nullable String name) {
    return Optional.ofNullable(name)
        .flatMap(wanted -> Names.find(row.schema(), wanted))
        .filter(
            field ->
                field.dataType() instanceof ArrayType list
                    && list.elementType().equals(DataTypes.DoubleType))
        .map(field -> FrameRows.doubles(row, row.fieldIndex(field.name())))
        .orElse(new double[0]);
  }

  /** For the first few recordings. */
  private Stream<Chart> overTime() {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> row.<String>getAs(EstimateColumns.SOURCE_FILE),
                TreeMap::new,
                Collectors.toList()))
        .entrySet()
        .stream()
        .limit(RECORDINGS)
        .flatMap(
            file ->
                quantities.stream()
                    .map(
                        quantity ->
                            course(
                                TextTable.text(file.getKey())
                                    + ": "
                                    + quantity.label()
                                    + " over time",
                                "time (s)",
                                quantity,
                                file.getValue(),
                                i -> number(file.getValue().get(i), RecordingNeeds.START))));
  }

  private Chart acrossFrames(Quantity quantity) {
    return course(
        "The " + quantity.label() + " of up to " + COMPONENTS + " components, frame by frame",
        "frame, in the order of the input",
        quantity,
        rows,
        i -> Math.rint((double) i * (double) frames / rows.size()));
  }

  private static Chart course(
      String title, String across, Quantity quantity, List<Row> some, IntToDoubleFunction x) {
    Stretch stretch = new Stretch(some, x, quantity.unit());
    return new Chart(
        title,
        Chart.Axis.linear(across),
        Chart.Axis.linear(quantity.label()),
        quantity.ranked()
            ? List.of(
                stretch.points("strongest", Chart.Style.DOTS, quantity.column(), 0, 1),
                stretch.points("others", Chart.Style.DOTS, quantity.column(), 1, COMPONENTS),
                stretch.points("truth", Chart.Style.RINGS, quantity.truth(), 0, COMPONENTS))
            : List.of(
                stretch.points("estimate", Chart.Style.DOTS, quantity.column(), 0, COMPONENTS)));
  }

  List<Chart> effort() {
    return List.of(
        histogram("Iterations", "iterations", row -> number(row, "iterations"), 1),
        histogram(
            "Time to solve a frame",
            "ms; the first frames run before the solver is compiled",
            row -> number(row, "solve_us") / 1e3,
            0),
        histogram(
            "Power that is left unexplained",
            "share of the frame's power (dB)",
            row -> 10 * Math.log10(number(row, "residual")),
            0));
  }

  /** Some rows along an axis. */
  private record Stretch(List<Row> rows, IntToDoubleFunction x, double unit) {
    Chart.Series points(String name, Chart.Style style, @Nullable String column, int from, int to) {
      List<double[]> points = new ArrayList<>();
      for (int i = 0; i < rows.size(); i++) {
        double[] values = list(rows.get(i), column);
        for (int j = from; j < Math.min(to, values.length); j++) {
          points.add(new double[] {x.applyAsDouble(i), (float) (unit * values[j])});
        }
      }
      return new Chart.Series(name, style, points);
    }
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
                i ->
                    TextTable.text((double) (first + i) * width)
                        + (i == counts.length - 1 ? "+" : ""))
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

  /** NaN for a row that an earlier version solved without the column. */
  private static double number(Row row, String column) {
    return Objects.<Number>requireNonNullElse(row.getAs(column), Double.NaN).doubleValue();
  }
}

package org.fbsbl.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.ChannelModel;
import org.fbsbl.model.DoaModel;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Model;
import org.fbsbl.model.Sampling;
import org.fbsbl.model.Values;
import org.fbsbl.solver.Grid;
import org.fbsbl.spark.FrameRows;

/** One frame's estimate: against its truth, or over the beamformer or delay profile of its data. */
record ExampleChart(Model model, Row estimate, Frame frame) {
  private static final int MAX_POINTS = 600;
  private static final int MAX_SNAPSHOTS = 64;

  Chart chart() {
    String title = "Frame " + Table.text(estimate.getAs("id"));
    if (model instanceof DoaModel doa) {
      List<Chart.Series> series =
          new ArrayList<>(
              located("beamformer", doa.sampling(), doa.array()::angleDeg, list("doa_deg")));
      double[] truth = Objects.requireNonNullElse(frame.truth().anglesDeg(), new double[0]);
      series.add(
          profile(
              "true angle",
              Chart.Style.RINGS,
              doa.sampling(),
              Arrays.stream(truth).limit(MAX_POINTS).map(doa.array()::position).toArray(),
              doa.array()::angleDeg));
      return new Chart(
          title, Chart.Axis.linear("angle (°)"), Chart.Axis.linear("power (dB)"), series);
    }
    if (model instanceof ChannelModel channel) {
      double[] delays = Arrays.stream(list("delay_s")).map(delay -> 1e9 * delay).toArray();
      return new Chart(
          title,
          Chart.Axis.linear("delay (ns)"),
          Chart.Axis.linear("power (dB)"),
          located("delay profile", channel.sampling(), delay -> 1e9 * delay, delays));
    }
    int weights = model.dictionaryFor(frame).columns();
    List<Chart.Series> series =
        new ArrayList<>(
            List.of(
                magnitudes(
                    "estimate",
                    Chart.Style.DOTS,
                    Matrix.ofRowMajor(weights, list("x_re"), list("x_im")))));
    Values truth = frame.truth().x();
    if (truth != null) {
      series.add(magnitudes("truth", Chart.Style.RINGS, truth.withRows(weights)));
    }
    return new Chart(title, Chart.Axis.linear("weight"), Chart.Axis.linear("magnitude"), series);
  }

  private List<Chart.Series> located(
      String name, Sampling sampling, DoubleUnaryOperator toAxis, double[] found) {
    Grid grid = sampling.grid().withPoints(MAX_POINTS);
    double[] powers = list("power_db");
    return List.of(
        profile(
            name,
            Chart.Style.CURVE,
            sampling,
            IntStream.rangeClosed(0, MAX_POINTS).mapToDouble(grid::position).toArray(),
            toAxis),
        Chart.Series.of(
            "estimate",
            Chart.Style.DOTS,
            Math.min(MAX_POINTS, found.length),
            i -> found[i],
            i -> powers[i]));
  }

  /** |aᴴ y|² / ‖a‖⁴, which a lone source's power_db meets at its position. */
  private Chart.Series profile(
      String name,
      Chart.Style style,
      Sampling sampling,
      double[] positions,
      DoubleUnaryOperator toAxis) {
    Matrix all = frame.y().withRows(sampling.manifold().rows());
    Matrix y = all.columnRange(0, Math.min(MAX_SNAPSHOTS, all.columns()));
    IntToDoubleFunction power =
        i -> {
          Matrix response = sampling.manifold().response(positions[i]);
          return 20
              * Math.log10(
                  response.adjointTimes(y).norm() / response.energy() / Math.sqrt(y.columns()));
        };
    double[] powers = IntStream.range(0, positions.length).mapToDouble(power).toArray();
    double floor = Arrays.stream(powers).max().orElse(0) - 60;
    return Chart.Series.of(
        name,
        style,
        positions.length,
        i -> (float) toAxis.applyAsDouble(positions[i]),
        i -> (float) Math.max(floor, powers[i]));
  }

  /** Over all snapshots. Of a long vector, the largest weight in each stretch. */
  private static Chart.Series magnitudes(String name, Chart.Style style, Matrix x) {
    int stretch = (x.rows() + MAX_POINTS - 1) / MAX_POINTS;
    List<double[]> points = new ArrayList<>();
    for (int first = 0; first < x.rows(); first += stretch) {
      IntStream.range(first, Math.min(x.rows(), first + stretch))
          .mapToObj(row -> new double[] {row, x.rowRange(row, 1).norm() / Math.sqrt(x.columns())})
          .max(Comparator.comparingDouble(point -> point[1]))
          .ifPresent(points::add);
    }
    return new Chart.Series(name, style, points);
  }

  private double[] list(String column) {
    return FrameRows.doubles(estimate, estimate.fieldIndex(column));
  }
}

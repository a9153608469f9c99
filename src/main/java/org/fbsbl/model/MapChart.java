package org.fbsbl.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.fbsbl.chart.Chart;

/**
 * A map on which the report draws components by two of their quantities.
 *
 * @param onMap from the two values to {x, y}
 */
public record MapChart(
    String title,
    Quantity first,
    Quantity second,
    Chart.Axis x,
    Chart.Axis y,
    BiFunction<Double, Double, double[]> onMap) {

  /**
   * Of some frames, each of which gives its lists by their columns' names, and an empty one for a
   * column that it lacks.
   */
  public Chart draw(String heading, List<Function<String, double[]>> frames) {
    return new Chart(
        heading,
        x,
        y,
        List.of(
            series("strongest", Chart.Style.DOTS, frames, Quantity::column, 0, 1),
            series("others", Chart.Style.DOTS, frames, Quantity::column, 1, Chart.MAX_POINTS),
            series(
                "truth",
                Chart.Style.RINGS,
                frames,
                quantity -> Objects.requireNonNullElse(quantity.truth(), ""),
                0,
                Chart.MAX_POINTS)));
  }

  private Chart.Series series(
      String name,
      Chart.Style style,
      List<Function<String, double[]>> frames,
      Function<Quantity, String> column,
      int from,
      int to) {
    List<double[]> points = new ArrayList<>();
    for (Function<String, double[]> frame : frames) {
      double[] a = frame.apply(column.apply(first));
      double[] b = frame.apply(column.apply(second));
      for (int i = from; i < Math.min(to, Math.min(a.length, b.length)); i++) {
        points.add(Arrays.stream(onMap.apply(a[i], b[i])).map(value -> (float) value).toArray());
      }
    }
    return new Chart.Series(name, style, points);
  }
}

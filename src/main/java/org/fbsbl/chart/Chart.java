package org.fbsbl.chart;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A chart as page.js draws it. */
public record Chart(String title, Axis x, Axis y, List<Series> series) {
  /** Of one series of an example frame. */
  public static final int MAX_POINTS = 600;

  /** Of one frame, in a chart across the campaign. */
  public static final int MAX_COMPONENTS = 8;

  /**
   * With {@code categories}, a point's coordinate is an index into them.
   *
   * @param covers its two ends; or a lone 0, which it then reaches; or nothing, to follow the
   *     points
   */
  public record Axis(
      String label, boolean logarithmic, List<String> categories, List<Double> covers) {
    public Axis(String label, boolean logarithmic, List<String> categories) {
      this(label, logarithmic, categories, List.of());
    }

    public static Axis fromZero(String label) {
      return new Axis(label, false, List.of(), List.of(0.0));
    }

    public static Axis between(String label, double low, double high) {
      return new Axis(label, false, List.of(), List.of(low, high));
    }

    public static Axis linear(String label) {
      return new Axis(label, false, List.of());
    }
  }

  public enum Style {
    LINE,
    CURVE,
    DOTS,
    RINGS,
    BARS
  }

  /** Points are {x, y}. Those that are not finite are left out. */
  public record Series(String name, Style style, List<double[]> points) {
    public Series {
      points =
          points.stream()
              .filter(point -> Double.isFinite(point[0]) && Double.isFinite(point[1]))
              .toList();
    }

    public static Series of(
        String name, Style style, int count, IntToDoubleFunction x, IntToDoubleFunction y) {
      return new Series(
          name,
          style,
          IntStream.range(0, count)
              .mapToObj(i -> new double[] {x.applyAsDouble(i), y.applyAsDouble(i)})
              .toList());
    }
  }

  public Chart {
    series = series.stream().filter(one -> !one.points().isEmpty()).toList();
  }
}

package org.fbsbl.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fbsbl.chart.Chart;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Manifold;

/**
 * A frame's power along a manifold, |aᴴ y|² / ‖a‖⁴, which a lone source's power_db meets at its
 * position.
 */
public record Beamformer(Manifold manifold, Frame frame) {
  private static final int MAX_SNAPSHOTS = 64;
  public static final double DEPTH_DB = 60;

  /** The curve over a whole grid of one coordinate, and the estimates on it. */
  public List<Chart.Series> withEstimates(
      String name,
      Grid grid,
      ToDoubleFunction<double[]> toAxis,
      double[] found,
      double[] powersDb) {
    Grid fine = grid.withPoints(Chart.MAX_POINTS);
    return List.of(
        at(
            name,
            Chart.Style.CURVE,
            IntStream.rangeClosed(0, fine.points()).mapToObj(fine::position).toList(),
            toAxis),
        Chart.Series.of(
            "estimate",
            Chart.Style.DOTS,
            Math.min(Chart.MAX_POINTS, found.length),
            i -> found[i],
            i -> powersDb[i]));
  }

  public Chart.Series at(
      String name, Chart.Style style, List<double[]> positions, ToDoubleFunction<double[]> toAxis) {
    Matrix all = frame.y().withGapsZeroed(manifold.rows());
    Matrix y = all.columnRange(0, Math.min(MAX_SNAPSHOTS, all.columns()));
    double[] powers =
        positions.stream()
            .map(manifold::response)
            .mapToDouble(
                response ->
                    20
                        * Math.log10(
                            response.adjointTimes(y).norm()
                                / response.energy()
                                / Math.sqrt(y.columns())))
            .toArray();
    double floor = Arrays.stream(powers).max().orElse(0) - DEPTH_DB;
    return Chart.Series.of(
        name,
        style,
        powers.length,
        i -> (float) toAxis.applyAsDouble(positions.get(i)),
        i -> (float) Math.max(floor, powers[i]));
  }
}

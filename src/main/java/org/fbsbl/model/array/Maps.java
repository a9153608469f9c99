package org.fbsbl.model.array;

import java.util.ArrayList;
import java.util.List;
import org.fbsbl.chart.Chart;
import org.fbsbl.model.MapChart;
import org.fbsbl.model.Quantity;

/** The report's maps of a survey. */
public record Maps(Survey survey) {
  /** A sky map with elevation, a plan view with distance, and a slowness map with speed. */
  public List<MapChart> all() {
    Coordinates coordinates = survey.array().coordinates();
    List<MapChart> maps = new ArrayList<>();
    if (coordinates.sky().hasElevation()) {
      maps.add(
          new MapChart(
              "Sky map",
              Bearings.AZIMUTH,
              Bearings.ELEVATION,
              azimuthAxis(),
              axis("elevation (°)", survey.region().elevationDeg()),
              (azimuth, elevation) -> new double[] {unwrapped(azimuth), elevation}));
    }
    if (coordinates.hasDistance()) {
      boolean line = coordinates.sky() == Sky.LINE;
      String from = coordinates.sky().hasElevation() ? " (m), turned down into the plane" : " (m)";
      maps.add(
          new MapChart(
              "Plan view",
              Bearings.AZIMUTH,
              Bearings.DISTANCE,
              Chart.Axis.fromZero("x" + from),
              Chart.Axis.fromZero("y (m)"),
              (azimuth, distance) -> {
                double angle = Math.toRadians(line ? 90 - azimuth : azimuth);
                return new double[] {distance * Math.cos(angle), distance * Math.sin(angle)};
              }));
    }
    if (coordinates.hasSpeed()) {
      double reach = 1e3 / coordinates.least();
      maps.add(
          new MapChart(
              "Slowness map",
              Bearings.AZIMUTH,
              Bearings.SPEED,
              Chart.Axis.between("x (s/km)", -reach, reach),
              Chart.Axis.between("y (s/km)", -reach, reach),
              (azimuth, speed) ->
                  new double[] {
                    1e3 / speed * Math.cos(Math.toRadians(azimuth)),
                    1e3 / speed * Math.sin(Math.toRadians(azimuth))
                  }));
    }
    return maps;
  }

  /** The azimuth against another quantity. */
  public MapChart against(String title, Quantity other) {
    return new MapChart(
        title,
        other,
        Bearings.AZIMUTH,
        Chart.Axis.linear(other.label()),
        azimuthAxis(),
        (value, azimuth) -> new double[] {other.unit() * value, unwrapped(azimuth)});
  }

  private Chart.Axis azimuthAxis() {
    return axis(
        survey.array().sky() == Sky.LINE ? "angle (°)" : "azimuth (°)",
        survey.region().azimuthDeg());
  }

  /** The truth may count in another turn. */
  private double unwrapped(double azimuth) {
    double centre = survey.region().azimuthDeg().centre();
    return centre + Math.IEEEremainder(azimuth - centre, 360);
  }

  private static Chart.Axis axis(String label, Span span) {
    return Chart.Axis.between(label, span.from(), span.to());
  }
}

package org.fbsbl.model;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.fbsbl.chart.Chart;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Observation;
import org.fbsbl.track.Space;

/** What the frames of a campaign measure, and how results are told in its terms. */
public interface Model extends Serializable {
  /** Frames that share a dictionary get the same instance. */
  Dictionary dictionaryFor(Frame frame);

  /** N, if the job alone tells it for every frame. */
  default OptionalInt rows() {
    return OptionalInt.empty();
  }

  /** Whether the frames are covariances. */
  default boolean isAveraged() {
    return false;
  }

  /**
   * Whether the rows are sensors in space, which a diffuse field reaches and calibrate measures.
   */
  default boolean isSensorArray() {
    return false;
  }

  /** A frame's values as the solver takes them. They hold NaN only if they have {@code gaps}. */
  default Observation observe(Frame frame, Matrix y, boolean gaps) {
    OptionalInt averaged = RecordingNeeds.averaged(frame.truth());
    return averaged.isPresent()
        ? Observation.ofStandIn(y, averaged.getAsInt())
        : gaps ? Observation.skippingNan(y) : Observation.of(y);
  }

  Recovery interpret(Estimate estimate);

  /** What it adds to the estimates, between the columns of the fit and the common scores. */
  List<ResultColumn> columns();

  /** The lists among those columns that the report follows across the campaign. */
  default List<Quantity> quantities() {
    return List.of();
  }

  /** The coordinates in which its sources can be tracked. */
  default Space space() {
    return Space.NONE;
  }

  /** The maps on which the report shows pairs of those. */
  default List<MapChart> maps() {
    return List.of();
  }

  /** Charts of one frame for the report, given the lists of its estimate by their names. */
  default List<Chart> charts(String title, Frame frame, Function<String, double[]> estimate) {
    return maps().stream()
        .map(
            map -> map.draw(title + ": " + map.title().toLowerCase(Locale.ROOT), List.of(estimate)))
        .toList();
  }

  /** The input's lists of numbers that it reads as {@link Frame.Truth#lists}. */
  default List<String> truthLists() {
    return List.of();
  }

  /** Throws if a table's frames do not suit it, or lack the truth that an {@code oracle} needs. */
  default void check(InputColumns columns, boolean oracle) {
    if (oracle) {
      columns.requireSupport();
    }
  }

  /** For an oracle: the active blocks, from a truth that does not name them. */
  default Optional<int[]> supportOf(Frame.Truth truth) {
    return Optional.empty();
  }

  /** What it needs of a recording, if it can take one. */
  default Optional<RecordingNeeds> listening() {
    return Optional.empty();
  }

  /** How its rows' gains are found, if they have any. */
  default Optional<Calibrator> calibrator() {
    return Optional.empty();
  }

  /** Doubts about the settings, to show before a run. */
  default List<String> warnings() {
    return List.of();
  }

  default Terms terms() {
    return Terms.PLAIN;
  }

  /** What to look for in a few frames, before any is solved. */
  default List<Mistake> mistakes() {
    return List.of(new Transposition(this));
  }

  /** Looks for mistakes that show only in a campaign's results. */
  default List<Audit> audits() {
    return List.of();
  }
}

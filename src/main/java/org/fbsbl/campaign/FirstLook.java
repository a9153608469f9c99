package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputKind;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Model;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.FrameRows;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks for a model's mistakes in a few frames, on the driver. It never fails a run. */
final class FirstLook {
  private static final Logger LOG = LoggerFactory.getLogger(FirstLook.class);
  private static final int FRAMES = 4;

  /** These two keep the look to a fraction of a second; larger frames go unseen. */
  private static final long MOST_FRAME_BYTES = 4 << 20;

  private static final long MOST_DICTIONARY_VALUES = 1 << 20;

  private FirstLook() {}

  /** Of the first file that is still to be solved, or else of the first one. */
  static List<String> warnings(SparkSession spark, InputTable input, Plan plan, Model model) {
    return Stream.concat(plan.pending().stream().map(Slice::file), input.files().stream())
        .filter(file -> file.frames() > 0)
        .findFirst()
        .filter(file -> file.contents().frameBytes() <= MOST_FRAME_BYTES)
        .flatMap(file -> attempt(() -> read(spark, input, file)))
        .map(frames -> warnings(model, frames))
        .orElse(List.of());
  }

  static List<String> warnings(Model model, List<Supplier<Frame>> sample) {
    List<Frame> frames =
        sample.stream()
            .flatMap(frame -> attempt(frame).stream())
            .filter(frame -> attempt(() -> isWorthALook(model, frame)).orElse(false))
            .toList();
    return frames.isEmpty()
        ? List.of()
        : model.mistakes().stream()
            .flatMap(
                mistake -> attempt(() -> mistake.warning(frames)).orElse(Optional.empty()).stream())
            .toList();
  }

  private static boolean isWorthALook(Model model, Frame frame) {
    Dictionary dictionary = model.dictionaryFor(frame);
    return (long) dictionary.rows() * dictionary.columns() <= MOST_DICTIONARY_VALUES
        && frame.y().re().length % dictionary.rows() == 0;
  }

  private static List<Supplier<Frame>> read(SparkSession spark, InputTable input, InputFile file) {
    Sessions.prepareReader(spark, List.of(file));
    Object[] rows = FinishedRun.spreadRows(file.contents(), FRAMES);
    Dataset<Row> table = input.read(List.of(file), col(InputKind.ROW).isin(rows)).get(0);
    return List.copyOf(
        new TreeMap<>(FrameRows.read(table, EstimateColumns.SOURCE_ROW, rows.length)).values());
  }

  /** What goes wrong here goes wrong in the run too, which says so in its own way. */
  private static <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (Exception e) { // Spark throws its checked exceptions undeclared.
      LOG.debug("left out of the first look", e);
      return Optional.empty();
    }
  }
}

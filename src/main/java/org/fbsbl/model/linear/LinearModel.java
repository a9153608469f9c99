package org.fbsbl.model.linear;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fbsbl.chart.Chart;
import org.fbsbl.config.Limits;
import org.fbsbl.config.UsageException;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.InputColumns;
import org.fbsbl.model.Model;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.solver.Component;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;

/** Y = Φ X + V with a Φ that the user supplies. */
public sealed interface LinearModel extends Model {
  List<ResultColumn> COLUMNS =
      List.of(
          new ResultColumn(
              "support", ResultColumn.Type.INTEGERS, frame -> frame.recovery().support()),
          new ResultColumn(
              "gamma",
              ResultColumn.Type.NUMBERS,
              frame ->
                  frame.estimate().components().stream().mapToDouble(Component::gamma).toArray()),
          ResultColumn.list("x_re", Recovery.class, found -> found.weights().rowMajorRe()),
          ResultColumn.list("x_im", Recovery.class, found -> found.weights().rowMajorIm()),
          new ResultColumn(
              "x_variance",
              ResultColumn.Type.NUMBERS,
              frame -> frame.estimate().variances().rowMajorRe()));

  /** The weights need no interpreting. */
  record Plain(Matrix weights, int[] support) implements Recovery {}

  @Override
  default Recovery interpret(Estimate estimate) {
    return new Plain(estimate.weights(), estimate.support());
  }

  @Override
  default List<ResultColumn> columns() {
    return COLUMNS;
  }

  @Override
  default List<Quantity> quantities() {
    return List.of(new Quantity("support", "active block", 1, false, null));
  }

  @Override
  default List<Chart> charts(String title, Frame frame, Function<String, double[]> estimate) {
    int weights = dictionaryFor(frame).columns();
    List<Chart.Series> series = new ArrayList<>();
    series.add(
        magnitudes(
            "estimate",
            Chart.Style.DOTS,
            Matrix.ofRowMajor(weights, estimate.apply("x_re"), estimate.apply("x_im"))));
    FlatMatrix truth = frame.truth().x();
    if (truth != null) {
      series.add(magnitudes("truth", Chart.Style.RINGS, truth.withRows(weights)));
    }
    return List.of(
        new Chart(title, Chart.Axis.linear("weight"), Chart.Axis.linear("magnitude"), series));
  }

  /** Over all snapshots. Of a long vector, the largest weight in each stretch. */
  private static Chart.Series magnitudes(String name, Chart.Style style, Matrix x) {
    int stretch = (x.rows() + Chart.MAX_POINTS - 1) / Chart.MAX_POINTS;
    List<double[]> points = new ArrayList<>();
    for (int first = 0; first < x.rows(); first += stretch) {
      IntStream.range(first, Math.min(x.rows(), first + stretch))
          .mapToObj(row -> new double[] {row, x.rowRange(row, 1).norm() / Math.sqrt(x.columns())})
          .max(Comparator.comparingDouble(point -> point[1]))
          .ifPresent(points::add);
    }
    return new Chart.Series(name, style, points);
  }

  /**
   * How a matrix becomes a dictionary.
   *
   * @param sizes each block's size, or empty for equal blocks of {@code size}
   */
  record Blocks(int size, int[] sizes, WeightStructure correlations) implements Serializable {
    /** The size that stands for runs of unknown length. */
    static final int LEARN = 0;

    public Dictionary divide(Matrix phi) {
      Dictionary plain = Dictionary.of(phi);
      return correlations.applyTo(
          size == LEARN
              ? plain.inRuns()
              : sizes.length == 0 ? plain.inBlocksOf(size) : plain.inBlocks(sizes));
    }
  }

  /** One dictionary for all frames. */
  record Shared(Dictionary dictionary) implements LinearModel {
    @Override
    public OptionalInt rows() {
      return OptionalInt.of(dictionary.rows());
    }

    @Override
    public Dictionary dictionaryFor(Frame frame) {
      return dictionary;
    }

    @Override
    public void check(InputColumns columns, boolean oracle) {
      LinearModel.super.check(columns, oracle);
      if (columns.has("phi_re")) {
        throw new UsageException(
            "the frames bring their own phi_re, which model.dictionary would hide; give model.rows"
                + " instead");
      }
    }
  }

  /** Several dictionaries, of which each frame names one. */
  record Keyed(Map<String, Dictionary> dictionaries) implements LinearModel {
    @Override
    public OptionalInt rows() {
      int[] counts = dictionaries.values().stream().mapToInt(Dictionary::rows).distinct().toArray();
      return counts.length == 1 ? OptionalInt.of(counts[0]) : OptionalInt.empty();
    }

    @Override
    public void check(InputColumns columns, boolean oracle) {
      LinearModel.super.check(columns, oracle);
      columns.require("dictionary_id", "as model.dictionary is a table of several");
    }

    @Override
    public Dictionary dictionaryFor(Frame frame) {
      Dictionary dictionary =
          frame.dictionaryId() == null ? null : dictionaries.get(frame.dictionaryId());
      if (dictionary == null) {
        throw new IllegalArgumentException(
            "dictionary_id is "
                + frame.dictionaryId()
                + ", expected one of the table's "
                + dictionaries.size()
                + ", such as "
                + Collections.min(dictionaries.keySet()));
      }
      return dictionary;
    }
  }

  /** Each frame brings its own. */
  record PerFrame(int rowCount, Blocks blocks) implements LinearModel {
    @Override
    public OptionalInt rows() {
      return OptionalInt.of(rowCount);
    }

    @Override
    public void check(InputColumns columns, boolean oracle) {
      LinearModel.super.check(columns, oracle);
      columns.require("phi_re", "as the job names no model.dictionary");
    }

    @Override
    public Dictionary dictionaryFor(Frame frame) {
      FlatMatrix phi = frame.phi();
      if (phi == null) {
        throw new IllegalArgumentException("phi_re is null, expected the frame's dictionary");
      }
      Limits.require(
          "the dictionary's number of entries", phi.re().length, Limits.DICTIONARY_VALUES);
      return blocks.divide(phi.withRows(rowCount));
    }
  }
}

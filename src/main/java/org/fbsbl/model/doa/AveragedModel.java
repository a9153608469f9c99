package org.fbsbl.model.doa;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.chart.Chart;
import org.fbsbl.config.Section;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Audit;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Calibrator.Frames;
import org.fbsbl.model.Frame;
import org.fbsbl.model.InputColumns;
import org.fbsbl.model.MapChart;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.model.Recovery;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.Terms;
import org.fbsbl.model.array.ArrayModel;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.model.array.Geometry;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.Observation;
import org.fbsbl.track.Space;

/**
 * A {@code doa} model whose frames are sample covariances.
 *
 * @param count how many snapshots they average, unless a frame says so; 0 if that is not known
 */
record AveragedModel(ArrayModel array, int count, boolean usesDiagonal) implements ArrayModel {
  static final String DATA = "data";
  static final String SNAPSHOTS = "snapshots";
  static final String DIAGONAL = "diagonal";

  static boolean isAskedFor(Section section) {
    return section
        .get(DATA, value -> value.oneOf(List.of(SNAPSHOTS, "covariance")), SNAPSHOTS)
        .equals("covariance");
  }

  /** The array's model as it is, unless the keys ask for covariances. */
  static Model around(ArrayModel array, ModelKeys keys) {
    Section section = keys.section();
    if (!isAskedFor(section)) {
      section.refuse("without data: covariance", SNAPSHOTS, DIAGONAL);
      return array;
    }
    if (keys.medium() != RecordingNeeds.Medium.NONE) {
      throw section.require(DATA).error("a recording holds samples, and no covariances");
    }
    section.refuse("as a covariance has no order of snapshots", "snapshot_correlation");
    return new AveragedModel(
        array,
        section
            .optional(SNAPSHOTS, value -> saturated(value.whole(1, Long.MAX_VALUE >> 11)))
            .orElse(0),
        section.get(DIAGONAL, value -> value.oneOf(List.of("use", "ignore")), "use").equals("use"));
  }

  /** Each band's mean of y yᴴ, one below the other. */
  static Matrix covariances(Matrix y, int sensors) {
    Matrix all = Matrix.zeros(y.rows(), sensors, y.isComplex());
    for (int first = 0; first < y.rows(); first += sensors) {
      all.setBlock(first, 0, y.rowRange(first, sensors).adjoint().gram().scaled(1.0 / y.columns()));
    }
    return all;
  }

  @Override
  public Observation observe(Frame frame, Matrix y, boolean gaps) {
    if (y.columns() != sensors()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "y_re has %d values, expected %d for %scovariances of %d × %4$d",
              y.rows() * y.columns(),
              y.rows() * sensors(),
              y.rows() > sensors() ? y.rows() / sensors() + " " : "",
              sensors()));
    }
    Matrix known = gaps ? withoutGaps(y) : y;
    return usesDiagonal
        ? Observation.ofCovariance(known, snapshots(frame))
        : Observation.ofCovarianceOffDiagonal(known, snapshots(frame));
  }

  @Override
  public Dictionary dictionaryFor(Frame frame) {
    return array.dictionaryFor(frame);
  }

  @Override
  public OptionalInt rows() {
    return array.rows();
  }

  @Override
  public Optional<Geometry> geometry() {
    return array.geometry();
  }

  @Override
  public Coordinates coordinates() {
    return array.coordinates();
  }

  @Override
  public boolean isAveraged() {
    return true;
  }

  @Override
  public Recovery interpret(Estimate estimate) {
    return array.interpret(estimate);
  }

  @Override
  public List<ResultColumn> columns() {
    return array.columns().stream()
        .map(
            column ->
                column.name().startsWith("amplitude_")
                    ? new ResultColumn(column.name(), column.type(), frame -> null)
                    : column)
        .toList();
  }

  @Override
  public Space space() {
    return array.space();
  }

  @Override
  public List<Quantity> quantities() {
    return array.quantities();
  }

  @Override
  public List<MapChart> maps() {
    return array.maps();
  }

  @Override
  public List<Chart> charts(String title, Frame frame, Function<String, double[]> estimate) {
    return array.charts(title, standIn(frame), estimate);
  }

  @Override
  public List<String> truthLists() {
    return Stream.concat(array.truthLists().stream(), Stream.of(SNAPSHOTS)).toList();
  }

  @Override
  public void check(InputColumns columns, boolean oracle) {
    array.check(columns, oracle);
  }

  @Override
  public Optional<int[]> supportOf(Frame.Truth truth) {
    return array.supportOf(truth);
  }

  @Override
  public Optional<RecordingNeeds> listening() {
    return array.listening();
  }

  @Override
  public Optional<Calibrator> calibrator() {
    return array
        .calibrator()
        .map(calibrator -> frames -> calibrator.calibrate(asSnapshots(frames)));
  }

  @Override
  public List<String> warnings() {
    return array.warnings();
  }

  @Override
  public Terms terms() {
    return array.terms();
  }

  @Override
  public List<Mistake> mistakes() {
    return List.of(new RealSamples());
  }

  @Override
  public List<Audit> audits() {
    return array.audits();
  }

  private Frames asSnapshots(Frames frames) {
    AveragedModel model = this; // A closure must not hold the frames.
    return new Frames() {
      @Override
      public <S extends Serializable> Calibrator.Tally<S> sum(
          Calibrator.Term<S> term, Calibrator.Merger<S> merger) {
        return frames.sum(model.inSnapshots(term), merger);
      }
    };
  }

  private <S extends Serializable> Calibrator.Term<S> inSnapshots(Calibrator.Term<S> term) {
    return (frame, solver) ->
        term.of(
            standIn(frame),
            snapshots ->
                solver.apply(
                    Frame.of(
                        covariances(snapshots.y().withRows(dictionaryFor(frame).rows()), sensors()),
                        frame.truth())));
  }

  /** Snapshots with the frame's covariance. */
  private Frame standIn(Frame frame) {
    Matrix y = frame.y().withGaps(dictionaryFor(frame).rows());
    return Frame.of(observe(frame, y, !Double.isFinite(y.norm())).data(), frame.truth());
  }

  private OptionalInt snapshots(Frame frame) {
    double[] own = frame.truth().lists().get(SNAPSHOTS);
    if (own == null || (own.length == 1 && Double.isNaN(own[0]))) {
      return count > 0 ? OptionalInt.of(count) : OptionalInt.empty();
    }
    if (own.length != 1 || !(own[0] >= 1)) {
      throw new IllegalArgumentException(
          "snapshots is " + Arrays.toString(own) + ", expected one number, of 1 or more");
    }
    return OptionalInt.of(saturated(Math.round(own[0])));
  }

  /** Sensors are zeroed, that with most gaps first, until no gap is left. */
  private Matrix withoutGaps(Matrix y) {
    Matrix known = y.copy();
    for (int first = 0; first < y.rows(); first += sensors()) {
      for (int n = 0; n < sensors() && !usesDiagonal; n++) {
        known.set(first + n, n, 0, 0);
      }
      for (int worst = mostGaps(known, first); worst >= 0; worst = mostGaps(known, first)) {
        known.setBlock(first + worst, 0, Matrix.zeros(1, sensors(), false));
        known.setBlock(first, worst, Matrix.zeros(sensors(), 1, false));
      }
    }
    if (Arrays.stream(known.rowEnergies()).filter(energy -> energy > 0).count() < 2) {
      throw new IllegalArgumentException("NaN in the covariance leaves fewer than two sensors");
    }
    return known;
  }

  private int mostGaps(Matrix y, int first) {
    double[] gaps = new double[sensors()];
    Arrays.setAll(
        gaps,
        n ->
            IntStream.range(0, sensors()).filter(m -> Double.isNaN(y.power(first + n, m))).count());
    return IntStream.range(0, gaps.length)
        .filter(n -> gaps[n] > 0)
        .boxed()
        .max(Comparator.comparingDouble(n -> gaps[n]))
        .orElse(-1);
  }

  private int sensors() {
    return array.rows().orElseThrow();
  }

  private static int saturated(long count) {
    return (int) Math.min(count, Integer.MAX_VALUE);
  }
}

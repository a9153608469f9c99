package org.fbsbl.model.doa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fbsbl.chart.Chart;
import org.fbsbl.model.Alias;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Audit;
import org.fbsbl.model.Beamformer;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.InputColumns;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Model;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.Terms;
import org.fbsbl.model.Transposition;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.Surroundings;
import org.jspecify.annotations.Nullable;

/** Directions of arrival at a sensor array. */
public record DoaModel(SensorArray array, Continuum continuum, Dictionary dictionary)
    implements Model {
  private static final List<ResultColumn> COLUMNS =
      ResultColumn.withAmplitudes(
          ResultColumn.list("doa_deg", Directions.class, Directions::anglesDeg),
          ResultColumn.list("doa_std_deg", Directions.class, Directions::deviationsDeg));

  public static DoaModel of(
      SensorArray array,
      double fromDeg,
      double toDeg,
      Gridding gridding,
      WeightStructure correlations) {
    boolean fits = array.planar() ? toDeg - fromDeg <= 360 : fromDeg >= -90 && toDeg <= 90;
    if (!(fromDeg < toDeg && fits)) {
      throw new IllegalArgumentException(
          "the range of angles must rise, and "
              + (array.planar() ? "span at most 360°" : "lie within ±90° on a line"));
    }
    Interval range =
        Gridding.range(array.manifold(), array.position(fromDeg), array.position(toDeg));
    Continuum continuum = gridding.sample(array.manifold(), range, array.planar() ? 180 : 64);
    Surroundings surroundings =
        new Surroundings(
            gridding.refined() ? everywhere(array, range) : null,
            array.diffuseCoherence().orElse(null));
    return new DoaModel(
        array, continuum, correlations.applyTo(Dictionary.sampling(continuum, surroundings)));
  }

  /**
   * Null if the range has it all. A circle is cut opposite to the range, which then lies in one
   * piece.
   */
  private static @Nullable Continuum everywhere(SensorArray array, Interval range) {
    double reach = array.position(array.limitDeg());
    double centre = array.planar() ? (range.lower() + range.upper()) / 2 : 0;
    if (range.periodic() || range.width() > 2 * reach - 1e-9) {
      return null;
    }
    return new Gridding(OptionalInt.empty(), true, 1)
        .sample(
            array.manifold(), Gridding.range(array.manifold(), centre - reach, centre + reach), 1);
  }

  @Override
  public Dictionary dictionaryFor(Frame frame) {
    return dictionary;
  }

  @Override
  public OptionalInt rows() {
    return OptionalInt.of(dictionary.rows());
  }

  @Override
  public boolean isSensorArray() {
    return true;
  }

  @Override
  public Directions interpret(Estimate estimate) {
    Arrivals arrivals = Arrivals.of(continuum, estimate);
    return new Directions(
        arrivals,
        arrivals.each(source -> array.angleDeg(source.position()[0])),
        arrivals.each(source -> array.deviationDeg(source.position()[0], source.deviations()[0])),
        array.planar());
  }

  @Override
  public List<ResultColumn> columns() {
    return COLUMNS;
  }

  @Override
  public List<Quantity> quantities() {
    return List.of(new Quantity("doa_deg", "angle (°)", 1, true, "true_doa_deg"));
  }

  @Override
  public List<Chart> charts(String title, Frame frame, Function<String, double[]> estimate) {
    Beamformer beamformer = new Beamformer(array.manifold(), frame);
    ToDoubleFunction<double[]> angle = position -> array.angleDeg(position[0]);
    List<Chart.Series> series =
        new ArrayList<>(
            beamformer.withEstimates(
                "beamformer",
                continuum.grid(),
                angle,
                estimate.apply("doa_deg"),
                estimate.apply("power_db")));
    series.add(
        beamformer.at(
            "true angle",
            Chart.Style.RINGS,
            positions(frame.truth()).limit(Chart.MAX_POINTS).toList(),
            angle));
    return List.of(
        new Chart(title, Chart.Axis.linear("angle (°)"), Chart.Axis.linear("power (dB)"), series));
  }

  @Override
  public void check(InputColumns columns, boolean oracle) {
    Model.super.check(columns, oracle && !columns.has("true_doa_deg"));
  }

  @Override
  public Optional<int[]> supportOf(Frame.Truth truth) {
    return truth.anglesDeg() == null
        ? Optional.empty()
        : Optional.of(positions(truth).mapToInt(continuum.grid()::nearest).toArray());
  }

  @Override
  public Optional<Calibrator> calibrator() {
    return Optional.of(new ArrayCalibrator(array, continuum));
  }

  @Override
  public List<String> warnings() {
    // On a line, likeness depends on the offset alone, so one reference sees every alias.
    return Alias.find(continuum, array.planar() ? 180 : 1).stream()
        .map(
            alias ->
                String.format(
                    Locale.ROOT,
                    "the array aliases: it cannot tell %.1f° from %.1f°. Narrow model.range_deg to"
                        + " where the sources are.",
                    array.angleDeg(alias.one()),
                    array.angleDeg(alias.other())))
        .toList();
  }

  @Override
  public Terms terms() {
    return new Terms("sensor", "snapshot");
  }

  @Override
  public List<Mistake> mistakes() {
    return List.of(new RealSamples(), new Transposition(this));
  }

  @Override
  public List<Audit> audits() {
    return List.of(new MirrorAudit(array));
  }

  private Stream<double[]> positions(Frame.Truth truth) {
    return Arrays.stream(Objects.requireNonNullElse(truth.anglesDeg(), new double[0]))
        .filter(Double::isFinite)
        .mapToObj(angle -> new double[] {array.position(angle)});
  }
}

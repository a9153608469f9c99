package org.fbsbl.model.doa;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fbsbl.chart.Chart;
import org.fbsbl.model.Arrivals;
import org.fbsbl.model.Audit;
import org.fbsbl.model.Beamformer;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Gridding;
import org.fbsbl.model.InputColumns;
import org.fbsbl.model.MapChart;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.Terms;
import org.fbsbl.model.Transposition;
import org.fbsbl.model.WeightStructure;
import org.fbsbl.model.array.ArrayModel;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.model.array.Geometry;
import org.fbsbl.model.array.Maps;
import org.fbsbl.model.array.MirrorAudit;
import org.fbsbl.model.array.Region;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.array.Survey;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Interval;
import org.fbsbl.solver.manifold.Surroundings;
import org.fbsbl.track.Space;

/** Directions of arrival at a sensor array. */
public record DoaModel(Survey survey, Continuum continuum, Dictionary dictionary)
    implements ArrayModel {
  public static DoaModel of(
      SensorArray array,
      double fromDeg,
      double toDeg,
      Gridding gridding,
      WeightStructure correlations) {
    return of(new Survey(array, Region.ofAngles(fromDeg, toDeg)), gridding, correlations);
  }

  public static DoaModel of(Survey survey, Gridding gridding, WeightStructure correlations) {
    Continuum continuum = survey.sample(gridding);
    boolean looksOutside =
        gridding.refined() && !(continuum.domain() instanceof Interval range && range.periodic());
    Surroundings surroundings =
        new Surroundings(
            looksOutside ? survey.surroundings().orElse(null) : null,
            survey.array().diffuseCoherence().orElse(null));
    return new DoaModel(
        survey, continuum, correlations.applyTo(Dictionary.sampling(continuum, surroundings)));
  }

  public SensorArray array() {
    return survey.array();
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
  public Directions interpret(Estimate estimate) {
    Arrivals arrivals = Arrivals.of(continuum, estimate);
    return new Directions(arrivals, new Bearings(coordinates(), arrivals.locations()));
  }

  @Override
  public List<ResultColumn> columns() {
    return ResultColumn.withAmplitudes(Bearings.columns(coordinates()));
  }

  @Override
  public Space space() {
    return survey.space();
  }

  @Override
  public List<Quantity> quantities() {
    return Bearings.quantities(coordinates());
  }

  @Override
  public List<String> truthLists() {
    return Stream.concat(
            Bearings.truthLists(coordinates()).stream(), Stream.of(RecordingNeeds.AVERAGED))
        .toList();
  }

  @Override
  public List<MapChart> maps() {
    return new Maps(survey).all();
  }

  @Override
  public List<Chart> charts(String title, Frame frame, Function<String, double[]> estimate) {
    if (!hasOneCoordinate()) {
      return ArrayModel.super.charts(title, frame, estimate);
    }
    Beamformer beamformer = new Beamformer(array().manifold(), frame);
    ToDoubleFunction<double[]> angle = array().sky()::azimuthDeg;
    List<Chart.Series> series =
        new ArrayList<>(
            beamformer.withEstimates(
                "beamformer",
                continuum.grid(),
                angle,
                estimate.apply("doa_deg"),
                ResultColumn.powersDb(estimate)));
    series.add(
        beamformer.at(
            "true angle",
            Chart.Style.RINGS,
            positions(frame.truth()).orElse(List.of()).stream().limit(Chart.MAX_POINTS).toList(),
            angle));
    return List.of(
        new Chart(title, Chart.Axis.linear("angle (°)"), Chart.Axis.linear("power (dB)"), series));
  }

  @Override
  public void check(InputColumns columns, boolean oracle) {
    ArrayModel.super.check(columns, oracle && !columns.has(Bearings.TRUE_AZIMUTH));
  }

  @Override
  public Optional<int[]> supportOf(Frame.Truth truth) {
    return positions(truth).map(all -> all.stream().mapToInt(continuum.grid()::nearest).toArray());
  }

  @Override
  public Optional<Calibrator> calibrator() {
    return Optional.of(new ArrayCalibrator(array(), continuum));
  }

  @Override
  public List<String> warnings() {
    return array().warnings(continuum, "model.range_deg");
  }

  @Override
  public Optional<RecordingNeeds> listening() {
    return Optional.of(RecordingNeeds.ofOneBand(dictionary.rows()));
  }

  @Override
  public Terms terms() {
    return new Terms("sensor", "snapshot");
  }

  @Override
  public List<Mistake> mistakes() {
    return List.of(new HermitianSamples(this), new RealSamples(), new Transposition(this));
  }

  @Override
  public List<Audit> audits() {
    return MirrorAudit.of(array());
  }

  private boolean hasOneCoordinate() {
    return coordinates().dimensions() == 1;
  }

  private Optional<List<double[]>> positions(Frame.Truth truth) {
    return Bearings.truePositions(coordinates(), truth);
  }

  @Override
  public Optional<Geometry> geometry() {
    return array().sensors() instanceof Geometry geometry
        ? Optional.of(geometry)
        : Optional.empty();
  }

  @Override
  public Coordinates coordinates() {
    return array().coordinates();
  }
}

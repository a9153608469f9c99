package org.fbsbl.model.doa;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.fbsbl.chart.Chart;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Limits;
import org.fbsbl.config.Section;
import org.fbsbl.config.UsageException;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Audit;
import org.fbsbl.model.Beamformer;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Frame;
import org.fbsbl.model.FrequencyKeys;
import org.fbsbl.model.MapChart;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.Quantity;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.model.Terms;
import org.fbsbl.model.array.ArrayKeys;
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
import org.fbsbl.solver.manifold.Grid;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.Wideband;
import org.fbsbl.track.Space;
import org.jspecify.annotations.Nullable;

/** Directions of arrival that many bands share. */
public final class WidebandModel implements ArrayModel {
  private static final long serialVersionUID = 1;

  /** The patches of speech vote more sharply than a lobe is wide, so a small grid is made finer. */
  private static final double POINTS_PER_LOBE = 4;

  private static final double FEWEST_PER_LOBE = 2;
  private static final int AMPLE_POINTS = 1500;

  /**
   * The apertures, in wavelengths, between which a band is of use. Below, sensors hear the same;
   * above, a search is dear and a room decides.
   */
  private static final double[] APERTURES = {0.05, 8};

  /** Transforms that overlap by half hold every sample twice. */
  private static final double OVERLAP = 2;

  private static final int MOST_KEPT = 4;
  private static final int MOST_SPECTRA = 6;

  private final BandedArray array;
  private final Survey survey;
  private final double[] frequenciesHz;
  private final boolean recorded;
  private transient @Nullable Map<List<Double>, Dictionary> dictionaries;

  /** frequenciesHz is empty where each recording brings its own. */
  private WidebandModel(
      BandedArray array, Survey survey, double[] frequenciesHz, boolean recorded) {
    this.array = array;
    this.survey = survey;
    this.frequenciesHz = frequenciesHz;
    this.recorded = recorded;
  }

  static boolean isAskedFor(ModelKeys keys) {
    return keys.section().has(RecordingNeeds.FREQUENCIES)
        || (keys.medium() != RecordingNeeds.Medium.NONE
            && Stream.of("frequency_hz", "spacing_wavelengths", "manifold")
                .noneMatch(keys.section()::has));
  }

  static WidebandModel read(ModelKeys keys) {
    Section section = keys.section();
    if (!keys.adaptive()) {
      throw new UsageException("a wideband model needs the adaptive schedule of fbsbl");
    }
    section.refuse(
        "in a wideband model",
        "grid_points",
        "refine",
        "block_correlation",
        "snapshot_correlation");
    boolean recorded = keys.medium() != RecordingNeeds.Medium.NONE;
    if (recorded && !section.has("manifold")) {
      section.refuse(
          "as the recording sets the frequencies; recording.band_hz chooses them",
          RecordingNeeds.FREQUENCIES);
    }
    double[] frequencies =
        section.has(RecordingNeeds.FREQUENCIES)
            ? frequencies(section, keys.files())
            : new double[0];
    BandedArray array =
        array(
            new ArrayKeys(section, keys.files()),
            frequencies,
            keys.medium() == RecordingNeeds.Medium.SOUND);
    double top = Arrays.stream(frequencies).max().orElseGet(() -> usableHz(array)[1]);
    WidebandModel model =
        new WidebandModel(array, Survey.of(section, array.at(top)), frequencies, recorded);
    if (frequencies.length > 0) {
      model.grid(model.survey.array().manifold(), frequencies.length);
    }
    return model;
  }

  static double[] frequencies(Section section, DataFiles files) {
    double[] frequencies = FrequencyKeys.read(section, RecordingNeeds.FREQUENCIES, files);
    if (Arrays.stream(frequencies).anyMatch(frequency -> frequency <= 0)) {
      throw new UsageException(
          section.nameOf(RecordingNeeds.FREQUENCIES) + ": expected absolute frequencies, above 0");
    }
    return frequencies;
  }

  static BandedArray array(ArrayKeys keys, double[] frequencies, boolean sound) {
    return keys.section().has("manifold")
        ? new BandedArray.Measured(frequencies, keys.tables(frequencies.length))
        : new BandedArray.Ideal(keys.readAtOneHertz(sound));
  }

  @Override
  public Dictionary dictionaryFor(Frame frame) {
    return dictionary(Arrays.stream(bands(frame)).boxed().toList());
  }

  @Override
  public OptionalInt rows() {
    return OptionalInt.of(survey.array().manifold().rows());
  }

  @Override
  public Spectra interpret(Estimate estimate) {
    return Spectra.of(coordinates(), estimate);
  }

  @Override
  public List<ResultColumn> columns() {
    return Stream.concat(
            Bearings.columns(coordinates()).stream(),
            Stream.of(
                ResultColumn.list("power_db", Spectra.class, Spectra::powersDb),
                ResultColumn.list(
                    ResultColumn.UNBIASED_POWER, Spectra.class, Spectra::unbiasedPowersDb),
                ResultColumn.list(ResultColumn.LOG_EVIDENCE, Spectra.class, Spectra::logEvidences),
                ResultColumn.list("band_power_db", Spectra.class, Spectra::bandPowersDb),
                amplitudes("amplitude_re", Matrix::rowMajorRe),
                amplitudes("amplitude_im", Matrix::rowMajorIm)))
        .toList();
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
    return recorded
        ? List.of(RecordingNeeds.FREQUENCIES, RecordingNeeds.AVERAGED, RecordingNeeds.CENTRE)
        : Bearings.truthLists(coordinates());
  }

  @Override
  public List<MapChart> maps() {
    return new Maps(survey).all();
  }

  @Override
  public List<Chart> charts(String title, Frame frame, Function<String, double[]> estimate) {
    double[] bands = recorded ? estimate.apply(RecordingNeeds.FREQUENCIES) : frequenciesHz;
    double[] angles = estimate.apply("doa_deg");
    double[] powers = estimate.apply("band_power_db");
    int shown = Math.min(bands.length, Chart.MAX_POINTS);
    double floor = Arrays.stream(powers).max().orElse(0) - Beamformer.DEPTH_DB;
    IntUnaryOperator band = i -> (int) ((long) i * bands.length / shown);
    return List.of(
        new Chart(
            title + ": the sources' spectra",
            Chart.Axis.linear("frequency (Hz)"),
            Chart.Axis.linear("power (dB)"),
            IntStream.range(0, Math.min(MOST_SPECTRA, angles.length))
                .mapToObj(
                    k ->
                        Chart.Series.of(
                            "source at " + Math.round(angles[k]) + "°",
                            Chart.Style.CURVE,
                            shown,
                            i -> bands[band.applyAsInt(i)],
                            i ->
                                (float)
                                    Math.max(floor, powers[k * bands.length + band.applyAsInt(i)])))
                .toList()));
  }

  @Override
  public Optional<RecordingNeeds> listening() {
    double aperture = geometry().map(Geometry::aperture).orElse(Double.NaN);
    return Optional.of(
        new RecordingNeeds(
            rows().orElseThrow(),
            false,
            frequenciesHz,
            usableHz(array),
            aperture,
            geometry().map(Geometry::phaseSign).orElse(1)));
  }

  @Override
  public List<String> warnings() {
    return survey.array().roughness().stream().toList();
  }

  @Override
  public Terms terms() {
    return new Terms("sensor", "snapshot");
  }

  @Override
  public List<Mistake> mistakes() {
    return recorded ? List.of() : List.of(new RealSamples(), new HermitianSamples(this));
  }

  @Override
  public List<Audit> audits() {
    return MirrorAudit.of(survey.array());
  }

  @Override
  public Optional<Geometry> geometry() {
    return array instanceof BandedArray.Ideal ideal
        ? Optional.of(ideal.geometry())
        : Optional.empty();
  }

  @Override
  public Optional<Calibrator> calibrator() {
    return Optional.of(new BandCalibrator(this));
  }

  Manifold manifoldAt(double frequencyHz) {
    return array.at(frequencyHz).response(coordinates());
  }

  Matrix gains() {
    return survey.array().sensors().gains();
  }

  double[] bands(Frame frame) {
    double[] bands =
        recorded ? frame.truth().lists().get(RecordingNeeds.FREQUENCIES) : frequenciesHz;
    if (bands == null) {
      throw new IllegalArgumentException("the frame has no " + RecordingNeeds.FREQUENCIES);
    }
    return bands;
  }

  @Override
  public Coordinates coordinates() {
    return survey.array().coordinates();
  }

  /** Null for a recording, where they would be as large as the input. */
  private ResultColumn amplitudes(String name, Function<Matrix, double[]> part) {
    boolean kept = !recorded;
    return new ResultColumn(
        name,
        ResultColumn.Type.NUMBERS,
        frame -> kept ? ((Spectra) frame.recovery()).each(part) : null);
  }

  private synchronized Dictionary dictionary(List<Double> bands) {
    if (dictionaries == null
        || (dictionaries.size() >= MOST_KEPT && !dictionaries.containsKey(bands))) {
      dictionaries = new HashMap<>();
    }
    return dictionaries.computeIfAbsent(bands, this::build);
  }

  private Dictionary build(List<Double> bands) {
    List<SensorArray> arrays =
        bands.stream()
            .map(frequency -> SensorArray.of(array.at(frequency), coordinates()))
            .toList();
    Manifold sharpest =
        arrays.stream()
            .map(SensorArray::manifold)
            .min(Comparator.comparingDouble(manifold -> manifold.resolution()[0]))
            .orElseThrow();
    boolean hasField = array instanceof BandedArray.Ideal;
    return Dictionary.inBands(
        new Wideband(
            arrays.stream().map(SensorArray::manifold).toList(),
            grid(sharpest, bands.size()),
            survey.region().grid(coordinates(), sharpest.resolution(), FEWEST_PER_LOBE).domain(),
            hasField
                ? arrays.stream().map(band -> band.sensors().isotropicCoherence()).toList()
                : List.of(),
            coordinates().sky().hasElevation() ? 2 : 1,
            recorded ? OVERLAP : 1));
  }

  private Grid grid(Manifold sharpest, int bands) {
    Region all = survey.region().surroundings(survey.array()).orElse(survey.region());
    Grid least = all.grid(coordinates(), sharpest.resolution(), FEWEST_PER_LOBE);
    Limits.requireDictionary((double) bands * sharpest.rows(), least.points(), true);
    double finer =
        FEWEST_PER_LOBE
            * Math.pow((double) AMPLE_POINTS / least.points(), 1.0 / coordinates().dimensions());
    return all.grid(
        coordinates(),
        sharpest.resolution(),
        Math.max(FEWEST_PER_LOBE, Math.min(POINTS_PER_LOBE, finer)));
  }

  private static double[] usableHz(BandedArray array) {
    if (array instanceof BandedArray.Ideal ideal && ideal.geometry().aperture() == 0) {
      throw new IllegalArgumentException("an array needs sensors in two or more places");
    }
    return array instanceof BandedArray.Ideal ideal
        ? MathArrays.scale(1 / ideal.geometry().aperture(), APERTURES)
        : new double[] {0, Double.POSITIVE_INFINITY};
  }
}

package org.fbsbl.model.doa;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.model.Model;
import org.fbsbl.model.ModelKeys;
import org.fbsbl.model.ModelType;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SceneKeys;
import org.fbsbl.model.array.ArrayKeys;
import org.fbsbl.model.array.ArrayModel;
import org.fbsbl.model.array.Coordinates;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.array.Sensors;
import org.fbsbl.model.array.Sky;
import org.fbsbl.model.array.Span;
import org.fbsbl.model.array.Survey;
import org.fbsbl.model.trouble.FaultKeys;

/** The keys of {@code type: doa}. */
public final class DoaType implements ModelType {
  @Override
  public String name() {
    return "doa";
  }

  @Override
  public List<String> keys() {
    return Stream.concat(
            Survey.KEYS.stream(),
            Stream.of(
                "grid_points",
                "refine",
                RecordingNeeds.FREQUENCIES,
                ArrayKeys.SPEEDS,
                AveragedModel.DATA,
                AveragedModel.SNAPSHOTS,
                AveragedModel.DIAGONAL,
                "sensor_delays_s"))
        .toList();
  }

  @Override
  public Model read(ModelKeys keys) {
    return AveragedModel.around(ofSnapshots(keys), keys);
  }

  private static ArrayModel ofSnapshots(ModelKeys keys) {
    if (WidebandModel.isAskedFor(keys)) {
      return WidebandModel.read(keys);
    }
    Section section = keys.section();
    DoaModel model =
        DoaModel.of(Survey.read(section, keys.files()), keys.gridding(1), keys.correlations(1));
    section.note("grid_points", model.continuum().grid().points());
    return model;
  }

  @Override
  public Set<String> sweepable() {
    return Set.of(
        "snr_db",
        "sensors",
        "spacing_wavelengths",
        "jitter_deg",
        "grid_points",
        "snapshots",
        "snapshot_correlation",
        "coherent");
  }

  @Override
  public Function<Section, Scene> scenes(DataFiles files, long seed) {
    return section -> {
      section.allowing(
          Stream.concat(ArrayKeys.KEYS.stream(), MovingScene.KEYS.stream()).toList(),
          List.of(
              "type",
              FaultKeys.SECTION,
              "snr_db",
              RecordingNeeds.FREQUENCIES,
              "angles_deg",
              "elevations_deg",
              "distances_m",
              ArrayKeys.TRUE_SPEEDS,
              AveragedModel.DATA,
              "powers_db",
              "jitter_deg",
              "grid_points",
              "snapshots",
              "snapshot_correlation",
              "coherent"));
      ArrayKeys keys = new ArrayKeys(section, files);
      boolean wideband = section.has(RecordingNeeds.FREQUENCIES);
      List<Sensors> bands = wideband ? bands(keys) : List.of(keys.read(section.has("distances_m")));
      Scene scene =
          wideband
              ? new BandScene(bands.stream().map(band -> scene(section, band)).toList())
              : scene(section, bands.get(0));
      return AveragedModel.isAskedFor(section)
          ? new AveragedScene(scene, bands.get(0).gains().rows())
          : scene;
    };
  }

  private static List<Sensors> bands(ArrayKeys keys) {
    double[] frequencies = WidebandModel.frequencies(keys.section(), keys.files());
    return Arrays.stream(frequencies)
        .mapToObj(WidebandModel.array(keys, frequencies, false)::at)
        .toList();
  }

  private static Scene scene(Section section, Sensors sensors) {
    List<Place> places = places(section);
    SensorArray array = array(section, sensors, places);
    if (array.coordinates().dimensions() > 1) {
      section.refuse("with elevations, distances or speeds", "grid_points");
    }
    ArrayScene still =
        new ArrayScene(
            array,
            places,
            beside(section, "powers_db", places.size(), 0),
            section.get("jitter_deg", Value::number, 0.0),
            section.optional("grid_points", Value::count).map(array::fullGrid).orElse(null),
            new ArrayScene.Signals(
                SceneKeys.columns(section, "snapshots", array.manifold().rows()),
                SceneKeys.correlation(section, "snapshot_correlation"),
                section.get("coherent", Value::flag, false)),
            section.required("snr_db", Value::number));
    if (!section.has("elevations_deg")) {
      section.refuse("without elevations_deg", "elevation_steps_deg");
    }
    int count = places.size();
    return MovingScene.KEYS.stream().noneMatch(section::has)
        ? still
        : new MovingScene(
            still,
            beside(section, "azimuth_steps_deg", count, 0),
            beside(section, "elevation_steps_deg", count, 0),
            beside(section, "first_frames", count, 0),
            beside(section, "last_frames", count, Double.POSITIVE_INFINITY),
            section.get("smear", Value::number, 0.0));
  }

  private static List<Place> places(Section section) {
    double[] azimuths = section.required("angles_deg", Value::numbers);
    double[] elevations = beside(section, "elevations_deg", azimuths.length, 0);
    double[] distances = beside(section, "distances_m", azimuths.length, Double.POSITIVE_INFINITY);
    if (Arrays.stream(elevations).anyMatch(angle -> Math.abs(angle) > 90)) {
      throw section.require("elevations_deg").expected("angles within ±90°");
    }
    if (Arrays.stream(distances).anyMatch(distance -> distance <= 0)) {
      throw section.require("distances_m").expected("distances above 0");
    }
    double[] speeds =
        beside(section, ArrayKeys.TRUE_SPEEDS, azimuths.length, Double.POSITIVE_INFINITY);
    return IntStream.range(0, azimuths.length)
        .mapToObj(i -> new Place(azimuths[i], elevations[i], distances[i], speeds[i]))
        .toList();
  }

  private static double[] beside(Section section, String key, int count, double absent) {
    if (!section.has(key)) {
      return DoubleStream.generate(() -> absent).limit(count).toArray();
    }
    double[] values =
        section.required(
            key,
            list ->
                list.items().stream()
                    .mapToDouble(
                        item -> Double.isInfinite(absent) ? item.numberOrInfinity() : item.number())
                    .toArray());
    if (values.length != count) {
      throw new IllegalArgumentException(
          key + " has " + values.length + " values, expected one for each of " + count + " angles");
    }
    return values;
  }

  private static SensorArray array(Section section, Sensors sensors, List<Place> places) {
    if (section.has(ArrayKeys.TRUE_SPEEDS)) {
      section.refuse("beside speeds_m_s", "elevations_deg", "distances_m");
      return SensorArray.of(
          sensors,
          Coordinates.withSpeed(places.stream().mapToDouble(Place::speedMS).min().orElseThrow()));
    }
    boolean near = section.has("distances_m");
    Sky sky = section.has("elevations_deg") ? sensors.sky(new Span(-90, 90), near) : sensors.sky();
    double nearest =
        places.stream().mapToDouble(Place::distanceM).reduce(Float.MAX_VALUE, Math::min);
    return SensorArray.of(sensors, near ? Coordinates.near(sky, nearest) : Coordinates.far(sky));
  }
}

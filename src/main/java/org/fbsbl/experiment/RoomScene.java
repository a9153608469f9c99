package org.fbsbl.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.hadoop.conf.Configuration;
import org.fbsbl.campaign.recording.Stft;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Model;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Place;

/** Three talkers in a living room, as the transforms that a job makes of one second. */
record RoomScene() implements Scene {
  private static final Room ROOM =
      new Room(new Vector3D(6, 5, 3), 0.3, new Vector3D(3.2, 2.4, 0.9), Room.ring(4, 0.032));
  private static final Stft STFT = new Stft(512, IntStream.rangeClosed(10, 224).toArray(), 1);
  private static final double[] FREQUENCIES_HZ =
      Arrays.stream(STFT.bins())
          .mapToDouble(bin -> (double) bin * Room.RATE_HZ / STFT.size())
          .toArray();

  /** The model of a job that reads such a recording. */
  static Model model() {
    String job =
        "model: {type: doa, elevation_range_deg: [0, 90], positions_m: "
            + Arrays.deepToString(ROOM.microphones().stream().map(Vector3D::toArray).toArray())
            + "}";
    return Recipe.read(
            Yaml.parse(job, "bench", Storage.workingFolder(), List.of()),
            new DataFiles(new Storage(new Configuration()), table -> Map.of()),
            RecordingNeeds.Medium.SOUND)
        .model();
  }

  @Override
  public Draw draw(SeededRandom random) {
    double first = random.uniform(-180, 180);
    List<Place> talkers =
        IntStream.range(0, 3)
            .mapToObj(k -> new Place(first + 100 * k, random.uniform(25, 45), 0.8))
            .toList();
    FlatMatrix y = STFT.of(ROOM.record(random, talkers, Room.RATE_HZ));
    Frame.Truth truth =
        new Frame.Truth(
            null,
            null,
            talkers.stream().mapToDouble(Place::azimuthDeg).toArray(),
            null,
            Map.of(
                RecordingNeeds.FREQUENCIES,
                FREQUENCIES_HZ,
                Bearings.TRUE_ELEVATION,
                talkers.stream().mapToDouble(Place::elevationDeg).toArray()));
    Matrix samples = y.withRows(FREQUENCIES_HZ.length * ROOM.microphones().size());
    return new Draw(
        new Frame(y, null, null, null, truth), samples, 0, new double[0], Matrix.zeros(0, 0, true));
  }
}

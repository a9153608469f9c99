package org.fbsbl.solver.wideband;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.StatUtils;
import org.assertj.core.groups.Tuple;
import org.fbsbl.experiment.Room;
import org.fbsbl.job.Job;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.model.array.Bearings;
import org.fbsbl.model.array.Place;
import org.fbsbl.model.doa.Spectra;
import org.fbsbl.solver.Estimate;
import org.fbsbl.solver.noise.Finding;
import org.fbsbl.testing.Recipes;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Talkers in simulated rooms, from a WAV file and with no count given. */
class TalkersTest {
  private static final int SECONDS = 4;

  @TempDir Path folder;

  private List<Estimate> solve(Room room, Matrix sound, List<Bearings> found) throws IOException {
    Job job =
        Wavs.job(
            "input: x.wav\nmodel: {type: doa, elevation_range_deg: [0, 90], positions_m: "
                + Arrays.deepToString(room.microphones().stream().map(Vector3D::toArray).toArray())
                + "}");
    List<Estimate> estimates =
        Wavs.frames(job, Files.write(folder.resolve("x.wav"), Wavs.plain(sound, Room.RATE_HZ)))
            .stream()
            .map(frame -> Recipes.estimate(job.recipe(), frame))
            .toList();
    estimates.forEach(
        estimate -> found.add(((Spectra) job.recipe().model().interpret(estimate)).bearings()));
    return estimates;
  }

  private static Room room(int microphones, double radius, double reverberation) {
    return new Room(
        new Vector3D(7, 5.5, 3.1),
        reverberation,
        new Vector3D(3.3, 2.9, 0.8),
        Room.ring(microphones, radius));
  }

  @ParameterizedTest
  @CsvSource({
    "4, 0.03, 0, 4, 3.1",
    "4, 0.035, 0.3, 1, 3.1",
    "4, 0.035, 0.3, 3, 5.1",
    "6, 0.05, 0.4, 2, 3.1",
    "8, 0.08, 0.5, 3, 3.1"
  })
  void theyAreCountedAndPlaced(
      int microphones, double radius, double reverberation, int count, double medianDeg)
      throws IOException {
    Room room = room(microphones, radius, reverberation);
    List<Place> talkers =
        IntStream.range(0, count).mapToObj(k -> new Place(170 + 85 * k, 30 + 5 * k, 1)).toList();
    List<Bearings> frames = new ArrayList<>();
    assertThat(
            solve(
                room,
                room.record(new SeededRandom(1, count), talkers, SECONDS * Room.RATE_HZ),
                frames))
        .allMatch(estimate -> estimate.findings().isEmpty());
    double[] errors =
        frames.stream()
            .flatMapToDouble(
                found ->
                    talkers.stream()
                        .mapToDouble(
                            talker ->
                                found.places().stream()
                                    .mapToDouble(talker::degreesTo)
                                    .min()
                                    .orElse(90)))
            .toArray();
    assertThat(StatUtils.percentile(errors, 50)).isLessThan(medianDeg);
    assertThat(frames)
        .filteredOn(found -> found.places().size() == count)
        .hasSizeGreaterThanOrEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, DEAD_ROW", "-1, 0, INVERTED_ROW", "1, 1, NOISY_ROW"})
  void aBadMicrophoneIsNamedAndLeftOut(double gain, double hiss, Finding.Kind kind)
      throws IOException {
    Room room = room(6, 0.05, 0.3);
    Place talker = new Place(60, 35, 1);
    SeededRandom random = new SeededRandom(2, 0);
    Matrix sound = room.record(random, List.of(talker), 2 * Room.RATE_HZ);
    double power = sound.energy() / sound.rows() / 6;
    sound.setBlock(
        0, 2, random.addNoise(sound.columnRange(2, 1).scaled(gain), (1e-4 + hiss) * power));
    List<Bearings> frames = new ArrayList<>();
    assertThat(solve(room, sound, frames))
        .allSatisfy(
            estimate ->
                assertThat(estimate.findings())
                    .extracting(Finding::kind, Finding::index)
                    .containsExactly(Tuple.tuple(kind, 2)));
    assertThat(frames)
        .allSatisfy(
            found ->
                assertThat(found.places())
                    .singleElement()
                    .satisfies(place -> assertThat(place.degreesTo(talker)).isLessThan(8)));
  }

  @Test
  void aQuietRoomHasNone() throws IOException {
    Room room = room(4, 0.03, 0.3);
    assertThat(
            solve(
                room,
                room.record(new SeededRandom(3, 0), List.of(), SECONDS * Room.RATE_HZ),
                new ArrayList<>()))
        .allMatch(estimate -> estimate.components().isEmpty());
  }

  /** -Dfbsbl.redraw=true writes it anew. */
  @Test
  void theSampleRecordingHasOneTalkerAndThenTwo() throws IOException {
    Room room = room(6, 0.05, 0.3);
    Matrix sound =
        room.record(new SeededRandom(4, 0), List.of(new Place(40, 25, 1.2)), 7 * Room.RATE_HZ / 2);
    Matrix second =
        room.record(new SeededRandom(5, 0), List.of(new Place(-110, 35, 1)), 5 * Room.RATE_HZ / 2);
    sound.setBlock(Room.RATE_HZ, 0, sound.rowRange(Room.RATE_HZ, second.rows()).minus(second));
    Path sample = Path.of("sample-data/talkers/meeting.wav");
    if (Boolean.getBoolean("fbsbl.redraw")) {
      Files.write(sample, Wavs.plain(sound, Room.RATE_HZ));
    }
    Job job =
        Wavs.job(
            Files.readString(Path.of("jobs/talkers.yaml"))
                .replaceAll("(?m)^output.*", "")
                .replace("../", ""));
    assertThat(Wavs.frames(job, sample.toAbsolutePath()))
        .extracting(frame -> Recipes.estimate(job.recipe(), frame).components().size())
        .containsExactly(1, 2, 2, 2);
  }
}

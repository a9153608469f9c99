package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Scenes;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures as they come: in several files, without a header, or too long to hold. */
@Tag("slow")
class PackingTest {
  private static final String LINE =
      "type: doa, sensors: 4, spacing_wavelengths: 0.5, phase_sign: 1";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"{take}.CH{channel}.wav", "{take}/mic_{channel}.wav"})
  void monoFilesAreJoinedByTheirTake(String pattern) throws IOException {
    double[][] ring = Wavs.ring(4, 0.03);
    for (int take : new int[] {40, -100}) {
      Matrix sound = Wavs.noiseFrom(ring, take);
      for (int n = 0; n < 4; n++) {
        sound.set(0, n, 400, 0); // So that all files are scaled alike.
        write(
            pattern.replace("{take}", "t" + take).replace("{channel}", "" + (8 + n)),
            Wavs.plain(sound.columnRange(n, 1), 16_000));
      }
    }

    assertThat(
            angles(
                "model: {type: doa, positions_m: "
                    + Arrays.deepToString(ring)
                    + "}\nsummary: {group_by: [source_file]}\nrecording: {channel_files: '"
                    + pattern
                    + "'}"))
        .containsExactly(new double[] {-100, 40}, within(0.5));
    assertThat(
            Cli.table(folder.resolve("out"), "summary")
                .select("source_file", "frames")
                .collectAsList())
        .hasSize(2);
  }

  @Test
  void aTakeThatLacksAChannelIsRefusedAndDoesNotShiftTheOthers() throws IOException {
    Matrix sound = Wavs.noiseFrom(Wavs.ring(4, 0.03), 40);
    for (String name : "a.1 a.2 a.3 a.4 b.1 b.3 b.4 c.1 c.2 c.3".split(" ")) {
      write(name + ".wav", Wavs.plain(sound.columnRange(0, 1), 16_000));
    }

    Cli.Result run =
        Cli.run(
            Cli.job(
                folder,
                "model: {type: doa, positions_m: [0, 0.03, 0.06]}\n"
                    + "recording: {channel_files: '{take}.{channel}.wav', channels: [0, 1, 2]}"));

    run.wasRefused("b.1.wav", "lacks the file of channel 2");
    assertThat(run.err()).doesNotContain("a.1.wav", "c.1.wav");
  }

  @Test
  void aTakeThatIsThereAsFlacAndAsWavIsSolvedOnce() throws IOException {
    double[][] ring = Wavs.ring(4, 0.03);
    write("a.wav", Wavs.plain(Wavs.noiseFrom(ring, 40), 16_000));
    write("a.flac", new byte[100]);

    assertUnused("model: {type: doa, positions_m: " + Arrays.deepToString(ring) + "}", 1, "a.flac");
  }

  @Test
  void whatLiesBesideSigMfIsNamedAndDoesNotStopIt() throws IOException {
    write("a.sigmf-data", floats(samples(100, "")));
    writeMeta("a", 4);
    write("notes.flac", new byte[100]);
    write("torn.sigmf-collection", new byte[] {'{'});

    assertUnused("model: {" + LINE + "}", 1, "notes.flac", "cannot be read were left out: torn");
  }

  @Test
  void rawSamplesAreNotTakenFromFilesOfOtherKinds() throws IOException {
    for (String name : List.of("a.cf32", "b.bin", "a.cf32.gz", "c.cu8", "d.mp3")) {
      write(name, floats(samples(100, "")));
    }

    assertUnused(
        "model: {"
            + LINE
            + "}\nrecording: {raw: {datatype: cf32_le, channels: 4, sample_rate_hz: 100}}",
        2,
        "a.cf32.gz, c.cu8, d.mp3");
  }

  @Test
  void aRemnantOfASlowRecordingGivesNoFrame() throws IOException {
    Matrix sound = Matrices.gaussian(new Random(1), 1280, 3, false);
    write("a.wav", Wavs.plain(sound, 20));
    write("b.wav", Wavs.plain(sound.rowRange(0, 12), 20));

    assertUnused(
        "model: {type: doa, positions_m: [[0, 0], [90, 0], [0, 90]]}\n"
            + "recording: {band_hz: [0.5, 2]}",
        1,
        "gave none: b.wav");
  }

  @Test
  void bytesOfIAndQInAWavMayCountFromBetweenTwoCodes() throws IOException {
    Matrix y = samples(8000, "");
    byte[] codes = new byte[8000 * 8];
    for (int i = 0; i < codes.length; i++) {
      double value = i % 2 == 0 ? y.re(i % 8 / 2, i / 8) : y.im(i % 8 / 2, i / 8);
      codes[i] = (byte) Math.round(127.5 + 8 * value);
    }
    ByteArrayOutputStream wav = new ByteArrayOutputStream();
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(codes), new AudioFormat(8000, 8, 8, false, false), 8000),
        AudioFileFormat.Type.WAVE,
        wav);
    write("a.wav", wav.toByteArray());

    assertThat(angles("model: {" + LINE + "}\nrecording: {iq: true}"))
        .containsExactly(new double[] {25}, within(0.1));
    assertThat(
            Cli.table(folder.resolve("out"), "estimates")
                .where("active_count > 1 or size(faults) > 0")
                .count())
        .isZero();
  }

  @Test
  void aCollectionJoinsItsRecordings() throws IOException {
    Matrix y = samples(200, "");
    for (int n = 0; n < 4; n++) {
      write("ch" + (3 - n) + ".sigmf-data", floats(y.rowRange(n, 1)));
      writeMeta("ch" + (3 - n), 1);
    }
    Files.writeString(
        folder.resolve("frames/all.sigmf-collection"),
        "{\"collection\": {\"core:streams\": [{\"name\": \"ch3\"}, [\"ch2\", \"\"], {\"name\":"
            + " \"ch1\"}, {\"name\": \"ch0\"}]}}");

    assertThat(angles("model: {" + LINE + "}")).containsExactly(new double[] {25, 25}, within(0.5));
  }

  @Test
  void aWavMayHoldIAndQ() throws IOException {
    Matrix y = samples(8000, "");
    Matrix pairs = Matrix.zeros(8000, 8, false);
    IntStream.range(0, 8000 * 8)
        .forEach(
            i ->
                pairs.set(
                    i / 8, i % 8, i % 2 == 0 ? y.re(i % 8 / 2, i / 8) : y.im(i % 8 / 2, i / 8), 0));
    write("a.wav", Wavs.plain(pairs, 8000));

    assertThat(angles("model: {" + LINE + "}\nrecording: {iq: true}"))
        .containsExactly(new double[] {25}, within(0.1));
  }

  @Test
  void aLongFrameIsAveragedAsItIsReadAndStillShowsAnOffset() throws IOException {
    write("capture.bin", floats(samples(1_100_000, "offset_db: -5")));
    write("notes.txt", new byte[100]);
    Cli.run(
            Cli.job(
                folder,
                "model: {"
                    + LINE
                    + "}\n"
                    + "recording: {raw: {datatype: cf32_le, channels: 4, sample_rate_hz:"
                    + " 1.1e6}}"))
        .succeeded();

    assertThat(
            Cli.table(folder.resolve("out"), "estimates")
                .selectExpr(
                    "round(doa_deg[0], 1)",
                    "active_count",
                    "abs(round(power_db[0], 1))",
                    "faults[0]",
                    "amplitude_re")
                .collectAsList())
        .singleElement()
        .hasToString("[25.0,1,0.0,offset,null]");
  }

  @ParameterizedTest
  @CsvSource({"a.mseed, ObsPy", "a.mp3, ffmpeg", "a.cf32, recording.raw"})
  void aFormatThatIsNotReadIsNamedBeforeAnyKey(String name, String way) throws IOException {
    write(name, new byte[100]);

    Cli.run(Cli.job(folder, "model: {type: doa, positions_m: [0, 1]}")).wasRefused(name, way);
  }

  private void assertUnused(String job, long frames, String... words) throws IOException {
    assertThat(Cli.run(Cli.job(folder, job)).succeeded().err()).contains(words);
    assertThat(Cli.table(folder.resolve("out"), "estimates").count()).isEqualTo(frames);
  }

  private void writeMeta(String name, int channels) throws IOException {
    Files.writeString(
        folder.resolve("frames/" + name + ".sigmf-meta"),
        "{\"global\": {\"core:datatype\": \"cf32_le\", \"core:sample_rate\": 100,"
            + " \"core:num_channels\": "
            + channels
            + "}}");
  }

  private double[] angles(String job) throws IOException {
    assertThat(Cli.run(Cli.job(folder, job)).succeeded().err()).doesNotContain("warning");
    return Cli.table(folder.resolve("out"), "estimates")
        .orderBy("source_file")
        .selectExpr("doa_deg[0]")
        .collectAsList()
        .stream()
        .mapToDouble(row -> row.getDouble(0))
        .toArray();
  }

  private static Matrix samples(int count, String fault) {
    return Scenes.of(
            "{"
                + LINE
                + ", angles_deg: [25], snr_db: 25, snapshots: "
                + count
                + ", faults: {"
                + fault
                + "}}",
            1)
        .draw(1, 0)
        .frame()
        .y()
        .withRows(4);
  }

  private static byte[] floats(Matrix y) {
    ByteBuffer bytes =
        ByteBuffer.allocate(8 * y.rows() * y.columns()).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, y.rows() * y.columns())
        .forEach(
            i ->
                bytes
                    .putFloat((float) y.re(i % y.rows(), i / y.rows()))
                    .putFloat((float) y.im(i % y.rows(), i / y.rows())));
    return bytes.array();
  }

  private void write(String name, byte[] bytes) throws IOException {
    Path file = folder.resolve("frames").resolve(name);
    Files.createDirectories(file.getParent());
    Files.write(file, bytes);
  }
}

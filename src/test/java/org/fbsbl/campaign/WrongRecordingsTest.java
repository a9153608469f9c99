package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Gains;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recordings under a wrong description, from the first run to the right angles. */
@Tag("slow")
class WrongRecordingsTest {
  private static final double[][] RING = Wavs.ring(6, 0.046);
  private static final double[] AZIMUTHS = {45, 143, -99, -20};

  @TempDir Path folder;

  /** Each channel of the file is a sensor, or −1 for silence, and so many samples late. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          channel_order  | 0 2 1 3 4 5       | 0 0 0 0 0 0     | 1   |
          channel_order  | -1 -1 0 1 2 3 4 5 | 0 0 0 0 0 0 0 0 | 1   | recording: {channels: [0, 1, 2, 3, 4, 5]}
          channel_order  | 0 2 1 3 4 5       | 0 8 0 0 0 0     | 1   | model.sensor_delays_s: [0, 0.0005, 0, 0, 0, 0]
          channel_delay  | 0 1 2 3 4 5       | 0 1 0 0 30 0    | 1   |
          geometry_scale | 0 1 2 3 4 5       | 0 0 0 0 0 0     | 2   |
          geometry_scale | 0 1 2 3 4 5       | 0 0 0 0 0 0     | 100 |
          geometry_scale | 0 1 2 3 4 5       | 0 0 0 0 0 0     | 1   | model.speed_m_s: 1500
          band           | 0 1 2 3 4 5       | 0 0 0 0 0 0     | 1   | recording: {band_hz: [6900, 7500]}
          """)
  void theAdviceGivesTheRightAngles(
      String kind, String sensors, String delays, double scale, String keys) throws IOException {
    Path job = job(sensors, delays, scale, keys);
    assertThat(Cli.run(job).succeeded().err())
        .startsWith("warning: ")
        .doesNotContain("of the frames", "aliases");
    JsonNode finding = Cli.record(folder.resolve("out")).get("findings").get(0);
    assertThat(finding.get("kind").asText()).isEqualTo(kind);

    Files.writeString(job, finding.get("advice").asText(), StandardOpenOption.APPEND);
    assertRight(Cli.run(job, "--replace"));
  }

  @Test
  void aQuietNewFileDoesNotClearTheDescription() throws IOException {
    Path job = job("0 2 1 3 4 5", "0 0 0 0 0 0", 1, null);
    Cli.run(job).succeeded();
    Files.write(
        folder.resolve("frames/b.wav"),
        Wavs.plain(Matrices.gaussian(new Random(1), 16_000, 6, false), 16_000));

    Cli.run(job).succeeded();

    assertThat(Cli.record(folder.resolve("out")).get("findings").findValuesAsText("kind"))
        .containsExactly("channel_order");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 | recording.band_hz: [2399993000, 2399995000] | recording.band_hz: [239999
          3 |                                             | channel 1 is 3 sample(s) late
          3 | model.frequency_hz: 2.4e9                   | channel 1 is 3 sample(s) late
          """)
  void aRadioIsToldOfItsBandAndItsDelays(int late, String keys, String told) throws IOException {
    int length = 1 << 14;
    Random random = new Random(1);
    Matrix y = Matrices.gaussian(random, length, RING.length, true).scaled(0.1);
    for (int bin = -length / 8; bin < length / 4; bin += 16) {
      double phase = 2 * Math.PI * random.nextDouble();
      double step = 2 * Math.PI * bin / length;
      for (int n = 0; n < RING.length; n++) {
        double path = 2 * Math.PI * RING[n][0] * 2.4e9 / 299_792_458 - (n == 1 ? late * step : 0);
        y.setBlock(
            0, n, y.columnRange(n, 1).minus(Gains.ramp(length, phase + path, step).scaled(0.1)));
      }
    }
    ByteBuffer bytes = ByteBuffer.allocate(16 * length * RING.length);
    IntStream.range(0, length * RING.length)
        .forEach(i -> bytes.putDouble(y.re(i / 6, i % 6)).putDouble(y.im(i / 6, i % 6)));
    Files.write(Files.createDirectories(folder.resolve("frames")).resolve("a.bin"), bytes.array());
    Path job =
        Cli.job(
            folder,
            "model: {type: doa, phase_sign: 1, positions_m: "
                + Arrays.deepToString(RING)
                + "}\n"
                + "recording: {raw: {datatype: cf64_be, channels: 6, sample_rate_hz: 16384,"
                + " frequency_hz: 2.4e9}}\n"
                + Objects.requireNonNullElse(keys, ""));

    assertThat(Cli.fbsbl("check", job).succeeded().err()).contains(told);
  }

  @Test
  void calibrateMeasuresTheDelays() throws IOException {
    Path job = job("0 1 2 3 4 5", "0 1 0 0 0 0", 1, null);

    assertThat(
            Cli.fbsbl(
                    "calibrate",
                    job,
                    "--to",
                    folder.resolve("g.npy"),
                    "--delays-to",
                    folder.resolve("d.npy"))
                .succeeded()
                .out())
        .containsPattern("\n +1 .* 62\\.");
    assertRight(
        Cli.run(
            job,
            "model.calibration=" + folder.resolve("g.npy"),
            "model.sensor_delays_s=" + folder.resolve("d.npy")));
  }

  private void assertRight(Cli.Result run) {
    assertThat(run.succeeded().err()).doesNotContain("warning");
    assertThat(
            Cli.table(folder.resolve("out"), "estimates")
                .orderBy("source_row")
                .selectExpr("doa_deg[0]")
                .collectAsList()
                .stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray())
        .containsExactly(AZIMUTHS, within(0.5));
  }

  private Path job(String sensors, String delays, double scale, String keys) throws IOException {
    Matrix sound = Wavs.noiseFrom(RING, AZIMUTHS);
    String[] channels = sensors.split(" ");
    Matrix file = Matrix.zeros(sound.rows(), channels.length, false);
    for (int n = 0; n < channels.length; n++) {
      int late = Integer.parseInt(delays.split(" ")[n]);
      if (!channels[n].equals("-1")) {
        file.setBlock(late, n, sound, 0, sound.rows() - late, Integer.parseInt(channels[n]), 1);
      }
    }
    Files.write(
        Files.createDirectories(folder.resolve("frames")).resolve("a.wav"),
        Wavs.plain(file, 16_000));
    return Cli.job(
        folder,
        "model: {type: doa, positions_m: "
            + Arrays.deepToString(Wavs.ring(6, 0.046 * scale))
            + "}\n"
            + Objects.requireNonNullElse(keys, "")
            + "\n");
  }
}

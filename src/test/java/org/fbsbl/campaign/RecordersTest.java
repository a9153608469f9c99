package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.InputFixture;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Recordings as real recorders write them, and what of them gives no frame. */
@Tag("slow")
class RecordersTest {
  private static final String RADIO =
      "model: {type: doa, positions_m: [0, 0.1638, 0.3276, 0.4914], phase_sign: 1, frequency_hz:"
          + " 915e6}\n"
          + "max_rejected: 1\n";
  private static final String SOUND =
      "model: {type: doa, positions_m: [0, 0.04, 0.08], phase_sign: 1}\n"
          + "recording: {band_hz: [500, 2500], frame_s: 0.25}\n";

  private InputFixture input;

  @BeforeEach
  void makeAFolder(@TempDir Path folder) {
    input = new InputFixture(folder);
  }

  /** Tones all over the band from 25°, the same at any rate, in a little noise. */
  private static Matrix sound(int rate, double seconds) {
    Matrix samples = Matrix.zeros((int) (rate * seconds), 3, false);
    Random random = new Random(1);
    for (int tone = 0; tone < 200; tone++) {
      double hz = 400 + 11 * tone;
      double phase = 2 * Math.PI * random.nextDouble();
      for (int n = 0; n < 3; n++) {
        double lead = 0.04 * n * Math.sin(Math.toRadians(25)) / 343;
        for (int i = 0; i < samples.rows(); i++) {
          samples.add(i, n, Math.cos(2 * Math.PI * hz * ((double) i / rate + lead) + phase), 0);
        }
      }
    }
    for (int i = 0; i < 3 * samples.rows(); i++) {
      samples.add(i / 3, i % 3, 0.1 * random.nextGaussian(), 0);
    }
    return samples;
  }

  /** Captures of 100 samples at 100 Hz, of a source at 25°, as cf32_le. */
  private void radio(String name, double... carriersHz) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(3200 * carriersHz.length).order(ByteOrder.LITTLE_ENDIAN);
    List<String> captures = new ArrayList<>();
    Random random = new Random(1);
    for (double hz : carriersHz) {
      captures.add(
          "{'core:sample_start': %d, 'core:frequency': %s}".formatted(100 * captures.size(), hz));
      for (int i = 0; i < 100; i++) {
        double phase = 2 * Math.PI * random.nextDouble();
        for (int n = 0; n < 4; n++) {
          double angle = phase + Math.PI * n * Math.sin(Math.toRadians(25)) * hz / 915e6;
          bytes.putFloat((float) (Math.cos(angle) + 0.01 * random.nextGaussian()));
          bytes.putFloat((float) (Math.sin(angle) + 0.01 * random.nextGaussian()));
        }
      }
    }
    sigMf(
        name,
        "'cf32_le', 'core:num_channels': 4, 'core:sample_rate': 100",
        captures,
        bytes.array());
  }

  private void sigMf(String name, String type, List<String> captures, byte[] data)
      throws IOException {
    Files.write(input.file(name + ".sigmf-data"), data);
    Files.writeString(
        input.file(name + ".sigmf-meta"),
        ("{'global': {'core:datatype': " + type + "}, 'captures': " + captures + "}")
            .replace('\'', '"'));
  }

  private Cli.Result run(String job, String... settings) throws IOException {
    return Cli.run(Cli.job(input.folder(), job), settings);
  }

  private List<String> unusedInput() {
    List<String> told = new ArrayList<>();
    for (JsonNode finding : Cli.record(input.folder().resolve("out")).get("findings")) {
      if (finding.get("kind").asText().equals("unused_input")) {
        told.add(finding.get("what").asText() + " " + finding.get("advice").asText());
      }
    }
    return told;
  }

  @Test
  void framesAtAnotherCarrierAreRejectedByName() throws Exception {
    radio("hop", 915e6, 868e6, 915.2e6);

    run(RADIO).succeeded();

    assertThat(input.values("estimates", "round(doa_deg[1])")).containsExactly("25.0", "25.0");
    assertThat(input.values("rejects", "reason"))
        .singleElement()
        .asString()
        .contains("868000000 Hz", "frequency_hz");
    Path job =
        Cli.job(
            input.folder(),
            "model: {type: doa, sensors: 4, spacing_wavelengths: 0.5, phase_sign: 1}");
    assertThat(Cli.fbsbl("check", job, "--replace").succeeded().err())
        .contains("carriers run from 868,000,000");
  }

  @Test
  void aSoundHasOneLevelAtAnyRateAndWhatGivesNoFrameIsNamed() throws Exception {
    Files.write(input.file("a.wav"), Wavs.plain(sound(16_000, 0.25), 16_000));
    Files.write(input.file("b.wav"), Wavs.plain(sound(44_100, 0.25), 44_100));
    Files.write(input.file("brief.wav"), Wavs.plain(sound(16_000, 0.1), 16_000));
    Files.write(input.file("empty.wav"), Wavs.plain(sound(16_000, 0), 16_000));
    for (String name : List.of("c.OGG", "_d.wav", "notes.txt", "._a.wav")) {
      Files.writeString(input.file(name), "other");
    }

    assertThat(run(SOUND).succeeded().err()).contains("c.OGG", "brief.wav");

    double[] decibels =
        input.values("estimates", "power_db[1]").stream()
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(decibels[1]).isCloseTo(decibels[0], within(0.5));
    assertThat(unusedInput()).hasSize(4);
    assertThat(String.join(" ", unusedInput()))
        .contains("c.OGG", "_d.wav", "empty.wav", "brief.wav (0.100 s)", "frame_s")
        .doesNotContain("notes", "._a");

    Files.move(input.file("c.OGG"), input.file("e.aiff"));
    assertThat(run(SOUND).succeeded().out()).startsWith("Nothing new");
    assertThat(String.join(" ", unusedInput())).contains("e.aiff").doesNotContain("c.OGG");
  }

  @Test
  void sigMfThatGivesNoFrameIsNamed() throws Exception {
    radio("cut", 915e6, 915e6, 915e6);
    Path data = input.file("cut.sigmf-data");
    Files.write(data, Arrays.copyOf(Files.readAllBytes(data), 3200 + 320));
    Files.copy(data, input.file("orphan.sigmf-data"));

    run(RADIO).succeeded();

    assertThat(unusedInput())
        .satisfiesExactly(
            one -> assertThat(one).contains("without metadata", "orphan.sigmf-data"),
            one -> assertThat(one).contains("1 of 2 captures", "frame_s"),
            one -> assertThat(one).contains("cut short", "cut.sigmf-meta"));
  }

  @Test
  void soundInSigMfNeedsItsSpeed() throws Exception {
    byte[] wav = Wavs.plain(sound(16_000, 0.25), 16_000);
    sigMf(
        "a",
        "'ri16_le', 'core:num_channels': 3, 'core:sample_rate': 16000",
        List.of(),
        Arrays.copyOfRange(wav, wav.length - 24_000, wav.length));

    run(SOUND).wasRefused("speed_m_s");
    run(SOUND, "model.speed_m_s=343").succeeded();

    assertThat(input.values("estimates", "round(doa_deg[1])")).containsExactly("25.0");
  }
}

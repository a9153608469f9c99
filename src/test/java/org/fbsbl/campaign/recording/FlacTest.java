package org.fbsbl.campaign.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.fbsbl.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlacTest {
  private static final Path FILES = Path.of("src/test/resources/flac").toAbsolutePath();
  private static final int SAMPLES = 6000;

  @TempDir Path folder;

  /**
   * A tone with a constant stretch, one with wasted bits and one of noise, so that every kind of
   * subframe is there.
   */
  private static double sample(long i, int channel, int bits) {
    long tone =
        (long) Math.floor(Math.scalb(Math.sin(0.02 * (double) i + 0.1 * channel), bits - 2))
            + i * i * (channel + 1) % 7;
    long noise =
        Math.floorMod(i * i * i * (channel + 1) * 2654435761L, 1L << bits) - (1L << (bits - 1));
    long value =
        i >= 1000 && i < 1600
            ? 5
            : i >= 2000 && i < 2600 ? tone & ~7 : i >= 3000 && i < 3300 ? noise : tone;
    return Math.scalb((double) value, 1 - bits);
  }

  @ParameterizedTest
  @CsvSource({"stereo-16, 2, 16", "six-24, 6, 24", "mono-8, 1, 8"})
  void anyStretchDecodesToWhatWasEncoded(String name, int channels, int bits) throws IOException {
    Recording recording = recording(FILES.resolve(name + ".flac"));
    Random random = new Random(1);

    assertThat(recording.stretches())
        .extracting(Stretch::samples, Stretch::channels)
        .containsExactly(tuple((long) SAMPLES, channels));
    assertThat(recording.cutShort()).isFalse();
    for (int trial = 0; trial < 20; trial++) {
      int first = trial == 0 ? 0 : random.nextInt(SAMPLES);
      int count = trial == 0 ? SAMPLES : 1 + random.nextInt(SAMPLES - first);
      assertThat(read(recording, first, count).rowMajorRe())
          .isEqualTo(
              IntStream.range(0, count * channels)
                  .mapToDouble(i -> sample(first + i / channels, i % channels, bits))
                  .toArray());
    }
  }

  @Test
  void damageSpoilsOnlyItsOwnSamplesAndACutIsTold() throws IOException {
    byte[] bytes = Files.readAllBytes(FILES.resolve("stereo-16.flac"));
    Recording cut =
        recording(Files.write(folder.resolve("cut.flac"), Arrays.copyOf(bytes, bytes.length / 2)));
    bytes[bytes.length / 2] ^= 1;
    Recording damaged = recording(Files.write(folder.resolve("damaged.flac"), bytes));

    assertThat(cut.cutShort()).isTrue();
    assertThat(cut.stretches().get(0).samples()).isBetween(2000L, 4000L);
    assertThatThrownBy(() -> read(damaged, 0, SAMPLES))
        .hasMessageContaining("damaged at sample " + cut.stretches().get(0).samples());
    assertThat(read(damaged, 5000, 1).re(0, 1)).isEqualTo(sample(5000, 1, 16));
  }

  private static Recording recording(Path file) throws IOException {
    return Recording.read(
        FileSystem.getLocal(new Configuration()).getRaw(),
        new org.apache.hadoop.fs.Path(file.toUri()));
  }

  private static Matrix read(Recording recording, int first, int count) throws IOException {
    SampleSource source = recording.stretches().get(0).source();
    try (OpenFiles files = new OpenFiles(FileSystem.getLocal(new Configuration()).getRaw())) {
      return source.read(files, first, count, IntStream.range(0, source.channels()).toArray());
    }
  }
}

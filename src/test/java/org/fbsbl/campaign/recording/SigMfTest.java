package org.fbsbl.campaign.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.assertj.core.groups.Tuple;
import org.fbsbl.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigMfTest {
  @TempDir Path folder;

  private Recording recording(String name) throws IOException {
    return Recording.read(
        FileSystem.getLocal(new Configuration()).getRaw(),
        new org.apache.hadoop.fs.Path(folder.resolve(name).toUri()));
  }

  private Matrix read(String name, int capture) throws IOException {
    Stretch stretch = recording(name).stretches().get(capture);
    try (OpenFiles in = new OpenFiles(FileSystem.getLocal(new Configuration()).getRaw())) {
      return stretch
          .source()
          .read(in, 0, (int) stretch.samples(), IntStream.range(0, stretch.channels()).toArray());
    }
  }

  private static byte[] meta(String global, String captures) {
    return ("{'global': {'core:sample_rate': 10, " + global + "}, 'captures': [" + captures + "]}")
        .replace('\'', '"')
        .getBytes(StandardCharsets.UTF_8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"f32", "f64", "i32", "i16", "u32", "u16", "i8", "u8"})
  void everyDatatypeKeepsItsValues(String type) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      ByteBuffer bytes = ByteBuffer.allocate(Integer.parseInt(type.substring(1)) / 2).order(order);
      for (int value : new int[] {-100, 7, 0, 99}) {
        switch (type) {
          case "f32" -> bytes.putFloat(value);
          case "f64" -> bytes.putDouble(value);
          case "i32", "u32" -> bytes.putInt(value + (type.startsWith("u") ? 1 << 31 : 0));
          case "i16", "u16" ->
              bytes.putShort((short) (value + (type.startsWith("u") ? 1 << 15 : 0)));
          default -> bytes.put((byte) (value + (type.startsWith("u") ? 1 << 7 : 0)));
        }
      }
      Files.write(folder.resolve("x.sigmf-data"), bytes.array());
      String suffix = type.endsWith("8") ? "" : order.equals(ByteOrder.BIG_ENDIAN) ? "_be" : "_le";
      Files.write(
          folder.resolve("x.sigmf-meta"),
          meta("'core:num_channels': 2, 'core:datatype': 'r" + type + suffix + "'", ""));
      assertThat(read("x.sigmf-meta", 0).rowMajorRe()).containsExactly(-100, 7, 0, 99);
      Files.write(
          folder.resolve("x.sigmf-meta"), meta("'core:datatype': 'c" + type + suffix + "'", ""));
      double zero = type.startsWith("u") ? -0.5 : 0;
      assertThat(read("x.sigmf-meta", 0).rowMajorIm()).containsExactly(7 - zero, 99 - zero);
    }
  }

  @Test
  void anArchiveMayHaveSeveralCapturesWithHeadersAndGaps() throws IOException {
    Map<String, byte[]> entries =
        Map.of(
            "a/x.bin",
            new byte[] {-1, 1, 2, -1, -1, 3, 4, 5, -1},
            "a/x.sigmf-meta",
            meta(
                "'core:datatype': 'ri8', 'core:dataset': 'x.bin', 'core:trailing_bytes': 1",
                "{'core:sample_start': 0, 'core:header_bytes': 1, 'core:frequency': 1e9},"
                    + " {'core:sample_start': 2, 'core:header_bytes': 2, 'core:global_index': 30,"
                    + " 'core:frequency': 2e9}"));
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(Files.newOutputStream(folder.resolve("x.sigmf")))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        TarArchiveEntry header = new TarArchiveEntry(entry.getKey());
        header.setSize(entry.getValue().length);
        tar.putArchiveEntry(header);
        tar.write(entry.getValue());
        tar.closeArchiveEntry();
      }
    }
    List<Stretch> captures = recording("x.sigmf").stretches();
    assertThat(captures)
        .extracting(Stretch::startS, Stretch::centreHz)
        .containsExactly(Tuple.tuple(0.0, 1e9), Tuple.tuple(3.0, 2e9));
    assertThat(read("x.sigmf", 0).rowMajorRe()).containsExactly(1, 2);
    assertThat(read("x.sigmf", 1).rowMajorRe()).containsExactly(3, 4, 5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'core:datatype': 'cf32' | core:datatype is 'cf32'",
        "'core:datatype': 'ri8', 'core:num_channels': 1.5 | expected a whole number",
        "'core:datatype': 'ri8', 'core:dataset': '../x' | a file beside it",
        "'core:datatype': 'ri8', 'core:dataset': 'y' | y, are missing",
        "oops | no JSON"
      })
  void whatCannotBeReadIsNamed(String global, String cause) throws IOException {
    Files.write(folder.resolve("x.sigmf-data"), new byte[8]);
    Files.write(folder.resolve("x.sigmf-meta"), meta(global, ""));
    assertThatThrownBy(() -> recording("x.sigmf-meta")).hasMessageContaining(cause);
  }

  /** A strong source on every channel leaves the offset in plain sight beside it. */
  @ParameterizedTest
  @ValueSource(doubles = {127.5, 128})
  void unsignedSamplesCountFromTheirWritersZero(double zero) throws IOException {
    Random random = new Random(1);
    byte[] bytes = new byte[2 * 4 * 500];
    for (int at = 0; at < bytes.length; at += 8) {
      double phase = 2 * Math.PI * random.nextDouble();
      for (int i = 0; i < 8; i++) {
        double signal = 60 * Math.cos(phase + 1.3 * (i / 2) - Math.PI / 2 * (i % 2));
        bytes[at + i] = (byte) Math.round(zero + signal + 2 * random.nextGaussian());
      }
    }
    Files.write(folder.resolve("x.sigmf-data"), bytes);
    Files.write(
        folder.resolve("x.sigmf-meta"), meta("'core:num_channels': 4, 'core:datatype': 'cu8'", ""));

    assertThat(read("x.sigmf-meta", 0).re(0, 0)).isEqualTo(Byte.toUnsignedInt(bytes[0]) - zero);
  }

  @ParameterizedTest
  @CsvSource({"12, false", "11, true", "8, true", "4, true"})
  void dataThatEndWithinASampleOrBeforeACaptureAreCutShort(int bytes, boolean cut)
      throws IOException {
    Files.write(folder.resolve("x.sigmf-data"), new byte[bytes]);
    Files.write(
        folder.resolve("x.sigmf-meta"),
        meta("'core:datatype': 'ci8'", "{'core:sample_start': 0}, {'core:sample_start': 4}"));

    assertThat(recording("x.sigmf-meta").cutShort()).isEqualTo(cut);
  }
}

package org.fbsbl.campaign.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.fbsbl.format.FormatException;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WavTest {
  private static final double[] SAMPLES = {0.5, -0.25, -1, 0.125, 0, 0.75};

  @TempDir Path folder;

  /** Two channels, with an odd chunk before the data. A claim below 0 is the true length. */
  private static byte[] wav(String magic, int code, int width, boolean extensible, long claim) {
    ByteBuffer out =
        ByteBuffer.allocate(400)
            .order(magic.equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    Consumer<String> tag = text -> out.put(text.getBytes(StandardCharsets.US_ASCII));
    tag.accept(magic + "\0\0\0\0WAVE");
    if (magic.equals("RF64")) {
      tag.accept("ds64");
      out.putInt(28).putLong(0).putLong((long) width * SAMPLES.length).putLong(3).putInt(0);
    }
    tag.accept("fmt ");
    out.putInt(extensible ? 40 : 16)
        .putShort((short) (extensible ? 0xfffe : code))
        .putShort((short) 2)
        .putInt(8000)
        .putInt(16_000 * width)
        .putShort((short) (2 * width))
        .putShort((short) (8 * width));
    if (extensible) {
      out.putShort((short) 22)
          .putShort((short) (8 * width))
          .putInt(3)
          .putInt(code)
          .put(new byte[12]);
    }
    tag.accept("bext");
    out.putInt(3).put(new byte[4]);
    tag.accept("data");
    out.putInt((int) (claim < 0 ? width * SAMPLES.length : claim));
    for (double sample : SAMPLES) {
      long bits =
          code == 1
              ? (long) Math.scalb(sample, 8 * width - 1) + (width == 1 ? 128 : 0)
              : width == 4 ? Float.floatToIntBits((float) sample) : Double.doubleToLongBits(sample);
      IntStream.range(0, width)
          .forEach(i -> out.put((byte) (bits >> (8 * (magic.equals("RIFX") ? width - 1 - i : i)))));
    }
    if (claim < 0) {
      tag.accept("LIST\0\0\0\0");
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private double[] read(byte[] bytes) throws IOException {
    FileSystem local = FileSystem.getLocal(new Configuration()).getRaw();
    Recording recording =
        Recording.read(
            local,
            new org.apache.hadoop.fs.Path(Files.write(folder.resolve("x.wav"), bytes).toUri()));
    Stretch stretch = recording.stretches().get(0);
    try (OpenFiles in = new OpenFiles(local)) {
      return stretch
          .source()
          .read(in, 0, (int) stretch.samples(), IntStream.range(0, stretch.channels()).toArray())
          .rowMajorRe();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "1, 3", "1, 4", "3, 4", "3, 8"})
  void everyFormHasTheSameSamples(int code, int width) throws IOException {
    for (String magic : List.of("RIFF", "RIFX", "RF64")) {
      for (long claim : new long[] {-1, 0, 0xffffffffL, 0x7fffffff}) {
        assertThat(read(wav(magic, code, width, false, claim))).containsExactly(SAMPLES);
        assertThat(read(wav(magic, code, width, true, claim))).containsExactly(SAMPLES);
      }
    }
  }

  @Test
  void aLengthOfAnEarlierUpdateDoesNotHideTheRest() throws IOException {
    assertThat(read(wav("RIFF", 1, 4, false, 8))).containsExactly(SAMPLES);
  }

  @Test
  void whatCannotBeReadIsNamed() {
    assertThatThrownBy(() -> read(wav("RIFF", 7, 1, false, -1)))
        .hasMessageContaining("compressed (WAV format 0x0007)");
    assertThatThrownBy(() -> read("OggS and then some".getBytes(StandardCharsets.US_ASCII)))
        .hasMessageContaining("no WAV file");
    byte[] whole = wav("RF64", 1, 2, true, -1);
    for (int length = 0; length < 116; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> read(cut)).isInstanceOf(FormatException.class);
    }
  }

  @Test
  void aToneLandsInItsBinWithItsPhase() {
    Matrix tone =
        Matrix.vector(
            IntStream.range(0, 64)
                .mapToDouble(i -> Math.cos(2 * Math.PI * 4 * i / 32 + 1))
                .toArray());
    FlatMatrix y = new Stft(32, new int[] {4, 8}, 1).of(tone);
    assertThat(Math.atan2(y.im()[0], y.re()[0])).isCloseTo(1, within(1e-12));
    assertThat(Math.hypot(y.re()[2], y.im()[2])).isCloseTo(16 / Math.sqrt(1.5 * 32), within(1e-12));
    assertThat(Math.hypot(y.re()[3], y.im()[3])).isLessThan(1e-12);
  }

  @ParameterizedTest
  @CsvSource({"8, -1", "0, -1", "0, 0xffffff"})
  void threeBytesInFourLieAtTheTopOrAtTheBottom(int shift, int mask) throws IOException {
    int[] codes = {4_194_305, -3, -8_388_608, 77, 0, 8_388_607};
    ByteBuffer file = ByteBuffer.wrap(wav("RIFF", 1, 4, false, 0)).order(ByteOrder.LITTLE_ENDIAN);
    file.putShort(34, (short) 24).position(file.limit() - 4 * codes.length);
    Arrays.stream(codes).forEach(code -> file.putInt((code << shift) & mask));

    assertThat(read(file.array()))
        .containsExactly(Arrays.stream(codes).mapToDouble(code -> code * 0x1p-23).toArray());
  }

  @Test
  void sixteenBitsInArecordsThreeBytesKeepTheirLevel() throws IOException {
    int[] codes = {0x5e00, -0x300, -0x800000, 0x7700, 0, 0x7fff00};
    ByteBuffer file = ByteBuffer.wrap(wav("RIFF", 1, 4, false, 0)).order(ByteOrder.LITTLE_ENDIAN);
    file.putShort(34, (short) 24).position(file.limit() - 4 * codes.length);
    Arrays.stream(codes).forEach(file::putInt);

    assertThat(read(file.array()))
        .containsExactly(Arrays.stream(codes).mapToDouble(code -> code * 0x1p-23).toArray());
  }

  @Test
  void aQuietStretchIsAlignedAsTheLoudOnesOfItsFile() throws IOException {
    int[] codes = new int[1 << 19];
    Arrays.setAll(codes, i -> i < codes.length / 4 ? 1 << 20 : 100);
    byte[] header = wav("RIFF", 1, 4, false, 0);
    ByteBuffer file =
        ByteBuffer.allocate(header.length + 4 * codes.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put(header, 0, header.length - 4 * SAMPLES.length).putShort(34, (short) 24);
    file.putInt(file.position() - 4, 4 * codes.length);
    Arrays.stream(codes).forEach(code -> file.putInt(code << 8));

    assertThat(read(Arrays.copyOf(file.array(), file.position()))).endsWith(100 * 0x1p-23);
  }

  @Test
  void soxSwapsOnlyTheCodeOfABigEndianSubformat() throws IOException {
    ByteBuffer file = ByteBuffer.wrap(wav("RIFX", 1, 2, true, -1)).putInt(44, 0x00010000);

    assertThat(read(file.array())).containsExactly(SAMPLES);
  }
}

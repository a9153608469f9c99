package org.fbsbl.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5,-2\n3,4e-1\n",
        "\uFEFFRun 7, left; mic\r\na;b;\r\n\r\n1,5;-2;\r\n;;\r\n3;0,4;\r\n",
        "# saved by NumPy\n 1.5  -2\n 3  .4",
        "sep=\t\n\"1.5\"\t−2\r3\t+0.4",
        "i,j\n(1.5+0j),-2-0i\n3 + 0i,4E-1+0*I"
      })
  void csvAsPeopleSaveItGivesTheSameNumbers(String text) throws IOException {
    for (Charset charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      assertThat(read(Files.writeString(folder.resolve("a.csv"), text, charset)).re())
          .containsExactly(1.5, -2, 3, 0.4);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          1,2/3               @ line 2 has 1 values
          1,2,x/3,4,5         @ line 1: 'x' is not a number
          1.000;2,5/3;4       @ may group thousands
          "1,000",2/3,4       @ may group thousands
          ,0,1/0,5,6          @ may be a header
          1,(2)/3,4           @ may stand for a minus
          1,2/#NUM!,4         @ line 2: '#NUM!' is not a number
          ,a,b/0,5,6          @ may be an index
          NA/1/2              @ line 1: 'NA' is not a number
          '#NUM!/1/2'         @ line 1: '#NUM!' is not a number
          2.5-/1/2            @ line 1: '2.5-' is not a number
          1/""/2              @ line 2: '' is not a number
          a,b                 @ no row of numbers
          """)
  void doubtfulCsvIsRefused(String text, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), text.replace('/', '\n'));

    assertThatThrownBy(() -> read(file))
        .isInstanceOf(FormatException.class)
        .hasMessageContaining(message);
  }

  @Test
  void sparseMatricesAndFieldsOfStructsAreRead() throws IOException {
    try (ArrayFile file = ArrayFile.open(Path.of("src/test/resources/formats/sparse.mat"))) {
      assertThat(file.named("mask").readAll().re()).containsExactly(0, 0, 0, 0, 0, 1);
      Tensor phi = file.named("s.phi").readAll();
      assertThat(phi.re()).containsExactly(0, 0, 0, 0, 0, 5);
      assertThat(phi.im()).containsExactly(0, 0, 0, 0, 0, -1);
    }
  }

  @Test
  void aSliceOfAChunkedDatasetCrossesItsChunks() throws IOException {
    try (ArrayFile file = ArrayFile.open(Path.of("src/test/resources/formats/chunked.h5"))) {
      double[] expected =
          IntStream.range(0, 125).filter(k -> k / 5 % 5 >= 2).mapToDouble(k -> 2 * k).toArray();
      assertThat(file.named("Y").read(1, 2, 3).im()).isEqualTo(expected);
    }
  }

  @Test
  void picklesAndOversizedHeadersAreRefused() throws IOException {
    Path pickled = Files.write(folder.resolve("a.npy"), Npy.header("|O", 3));
    Path boastful = Files.write(folder.resolve("b.npy"), Npy.header("<f8", 100_000, 100_000));

    assertThatThrownBy(() -> read(pickled)).hasMessageContaining("pickled");
    assertThatThrownBy(() -> read(boastful)).hasMessageContaining("claims 80,000,000,000 bytes");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c-order.npy",
        "fortran-order-complex64.npy",
        "campaign.npz",
        "campaign.h5",
        "campaign-v7.mat"
      })
  void aSliceAlongAnyAxisIsThatPartOfTheWhole(String name) throws IOException {
    try (ArrayFile file = ArrayFile.open(Cli.USER_FILES.resolve(name))) {
      StoredArray array = file.only(List.of("doa"), largest -> "");
      for (int axis = 0; axis < 3; axis++) {
        Matrix expected = array.readAll().matrix(axis, 3, (axis + 1) % 3, (axis + 2) % 3);
        assertThat(
                array
                    .read(axis, 2, 2)
                    .matrix(axis, 1, (axis + 1) % 3, (axis + 2) % 3)
                    .minus(expected)
                    .norm())
            .isZero();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c-order.npy",
        "campaign.npz",
        "campaign-v7.mat",
        "campaign.h5",
        "frame0-spreadsheet.csv",
        "frame0-numpy.csv"
      })
  @Tag("slow")
  void aDamagedFileIsReadOrRefusedButNeverCrashes(String name) throws IOException {
    byte[] whole = Files.readAllBytes(Cli.USER_FILES.resolve(name));
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 300; i++) {
      byte[] damaged =
          Arrays.copyOf(whole, i % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
        damaged[random.nextInt(i % 2 == 0 ? damaged.length : Math.min(160, damaged.length))] =
            (byte) random.nextInt(256);
      }
      try {
        read(Files.write(folder.resolve(name), damaged));
      } catch (IOException e) {
        assertThat(e).hasMessageMatching("(?s).{10,}");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  private static Tensor read(Path path) throws IOException {
    try (ArrayFile file = ArrayFile.open(path)) {
      return file.only(List.of("doa"), largest -> "").readAll();
    }
  }
}

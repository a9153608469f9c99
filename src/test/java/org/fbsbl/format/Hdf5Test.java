package org.fbsbl.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On the files of make_hdf5.py. */
class Hdf5Test {
  private static final Path LAYOUTS = Path.of("src/test/resources/formats/layouts.h5");
  private static final Path NUMBERS = LAYOUTS.resolveSibling("numbers.h5");
  private static final Path NEIGHBOURS = LAYOUTS.resolveSibling("neighbours.h5");
  private static final double[] COUNTING = IntStream.range(0, 60).asDoubleStream().toArray();

  @ParameterizedTest
  @ValueSource(strings = {"single", "implicit", "fixed", "middle", "last", "two", "named"})
  void everyLayoutGivesTheSameNumbers(String name) throws IOException {
    assertThat(read(LAYOUTS, name).re()).isEqualTo(COUNTING);
  }

  @ParameterizedTest
  @CsvSource({"holes, 3000", "growing_holes, 140000"})
  void unwrittenChunksHoldTheFillValue(String name, int length) throws IOException {
    double[] expected = new double[length];
    Arrays.fill(expected, 7);
    expected[1] = 1;
    expected[length - 1] = 2;

    assertThat(read(LAYOUTS, name).re()).isEqualTo(expected);
  }

  @Test
  void integersOfAnyWidthKeepTheirValues() throws IOException {
    assertThat(read(NUMBERS, "signed").re()).containsExactly(-2048, -1, 2047);
    assertThat(read(NUMBERS, "shifted").re()).containsExactly(-2048, -1, 2047);
    assertThat(read(NUMBERS, "unsigned").re()).containsExactly(0, 1, 1023);
    assertThat(read(NUMBERS, "wide").re()).containsExactly(0x1p64, 0x1p53);
    assertThat(read(NUMBERS, "wide").whole()).containsExactly(-1, (1L << 53) + 1);
  }

  @Test
  void aFlippedBitFailsTheChecksum(@TempDir Path folder) throws IOException {
    byte[] bytes = Files.readAllBytes(LAYOUTS);
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("checked")] ^= 1;
    Path damaged = Files.write(folder.resolve("damaged.h5"), bytes);

    assertThat(read(LAYOUTS, "summed").re())
        .isEqualTo("checked".chars().asDoubleStream().toArray());
    assertThatThrownBy(() -> read(damaged, "summed"))
        .hasMessageContainingAll("damaged", "Fletcher");
  }

  @ParameterizedTest
  @CsvSource({
    "enum, an enum",
    "type, named type",
    "dangling, link",
    "outside, link",
    "unwritten, never written",
    "scaled, scale-offset",
    "external, elsewhere",
    "virtual, elsewhere",
    "bfloat, IEEE"
  })
  void anOddDatasetIsRefusedByNameAndSparesItsNeighbour(String name, String why)
      throws IOException {
    assertThat(read(NEIGHBOURS, "Y").re()).isEqualTo(COUNTING);
    assertThatThrownBy(() -> read(NEIGHBOURS, name))
        .hasMessageContainingAll(name + " cannot be read", why);
  }

  @Test
  void anUnreadableArrayIsARivalUnlessItIsSmaller() throws IOException {
    try (ArrayFile file = ArrayFile.open(NEIGHBOURS)) {
      assertThat(file.only(List.of("scaled"), largest -> "").name()).isEqualTo("Y");
      assertThatThrownBy(() -> file.only(List.of(), largest -> ""))
          .hasMessageContaining("several arrays");
    }
  }

  static Tensor read(Path path, String name) throws IOException {
    try (ArrayFile file = ArrayFile.open(path)) {
      return file.named(name).readAll();
    }
  }
}

package org.fbsbl.solver.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GramCacheTest {
  @ParameterizedTest
  @CsvSource({"false, 6", "true, 4"})
  void itKeepsNoMoreBytesThanItIsGiven(boolean complex, int fitting) {
    // A block takes 8 bytes for each of 100 overlaps and of 100 real or 200 complex parts.
    GramCache cache =
        new GramCache(
            100,
            9600,
            block ->
                new GramColumns(
                    Matrix.zeros(20, 1, complex),
                    Matrix.zeros(80, 1, complex),
                    new double[100],
                    new int[0]));

    List<GramColumns> first = IntStream.range(0, 100).mapToObj(cache::get).toList();

    assertThat(IntStream.range(0, 100).filter(block -> cache.get(block) == first.get(block)))
        .hasSize(fitting);
  }
}

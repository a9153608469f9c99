package org.fbsbl.campaign.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.InputFixture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same 40 MB of frames as one page, which DuckDB writes, and as Spark's small pages. */
class HeapLimitTest {
  private static final long MB = 1 << 20;
  private static InputFile onePage;
  private static InputFile smallPages;

  @BeforeAll
  static void writeBoth(@TempDir Path folder) throws Exception {
    InputFixture input = new InputFixture(folder);
    Path duck =
        input.write(
            "one-page.parquet",
            "select range(1024)::double[] as y_re from range(5120)",
            "dictionary_size_limit 0");
    Cli.spark()
        .range(0, 5120, 1, 1)
        .selectExpr("array_repeat(double(id), 1024) as y_re")
        .write()
        .option("parquet.enable.dictionary", false)
        .parquet(input.file("small-pages").toString());
    List<InputFile> files =
        InputListing.ofTable(
            new Storage(new Configuration()),
            new org.apache.hadoop.fs.Path(duck.getParent().toUri()));
    onePage = files.get(0);
    smallPages = files.get(1);
  }

  @Test
  void aPageThatTheHeapCannotHoldTwiceIsRefusedWithTheRemedy() {
    assertThatThrownBy(() -> onePage.requireRoomIn(100 * MB))
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll("one-page.parquet", "smaller row groups", "-Xmx");
    assertThatCode(() -> onePage.requireRoomIn(120 * MB)).doesNotThrowAnyException();
  }

  @Test
  void aLargeRowGroupOfSmallPagesFitsASmallHeap() {
    assertThatCode(() -> smallPages.requireRoomIn(10 * MB)).doesNotThrowAnyException();
    assertThat(FileGroup.mostReaders(List.of(smallPages), 120 * MB, 8))
        .isEqualTo(Integer.MAX_VALUE);
  }

  @Test
  void onlyAsManyTasksReadAsTheHeapHoldsTheLargestPagesOf() {
    List<InputFile> both = List.of(smallPages, onePage);

    assertThat(FileGroup.mostReaders(both, 100 * MB, 8)).isEqualTo(1);
    assertThat(FileGroup.mostReaders(both, 400 * MB, 8)).isEqualTo(3);
    assertThat(FileGroup.mostReaders(both, 400 * MB, 2)).isEqualTo(Integer.MAX_VALUE);
  }
}

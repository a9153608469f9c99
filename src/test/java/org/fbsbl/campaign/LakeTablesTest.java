package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fbsbl.campaign.input.InputListing;
import org.fbsbl.config.Storage;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.InputFixture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables in which the Parquet files alone are not the rows. */
@Tag("slow")
class LakeTablesTest {
  private static final Path CAPTURES = Path.of("src/test/resources/captures");
  private static final String LAST_COMMIT = "_delta_log/00000000000000000001.json";

  private InputFixture input;
  private Path table;

  @BeforeEach
  void makeAFolder(@TempDir Path folder) throws IOException {
    input = new InputFixture(folder.resolve("a 100% odd+name"));
    table = input.file("x").getParent();
  }

  private void copy(String name, Path to) throws IOException {
    FileUtils.copyDirectory(CAPTURES.resolve(name).toFile(), to.toFile());
  }

  private long frames(String glob) throws IOException {
    return InputListing.framesIn(
        new Storage(Cli.spark().sparkContext().hadoopConfiguration()),
        Storage.resolve(Storage.workingFolder(), table + glob));
  }

  @Test
  void aDeltaTableIsItsLatestVersionHoweverItIsNamed() throws Exception {
    copy("delta-overwritten", table.resolve("one"));
    copy("delta-checkpoint", table.resolve("two"));

    input.run().succeeded();

    assertThat(input.values("estimates", "concat_ws(' ', id, site)"))
        .containsExactlyInAnyOrder("3", "4", "2 north pier", "3 north pier", "4 south", "5 south");
    assertThat(
            List.of(
                frames("/one"),
                frames("/one/*.parquet"),
                frames("/two/site=south"),
                frames("/*/*/*.parquet")))
        .containsExactly(2L, 2L, 2L, 4L);
  }

  @Test
  void aCompactionDoublesNoFrame() throws Exception {
    copy("delta-compacted", table);
    Path merge = table.resolve("_delta_log/00000000000000000002.json");
    Files.move(merge, input.folder().resolve("merge"));
    input.run().succeeded();
    List<String> before = input.values("estimates", "doa_deg[0]");
    Files.move(input.folder().resolve("merge"), merge);

    assertThat(input.run().succeeded().err()).contains("no longer belong to the input");

    assertThat(input.values("estimates", "doa_deg[0]"))
        .hasSize(4)
        .containsExactlyInAnyOrderElementsOf(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"dataChange\":true |"
            + " \"dataChange\":true,\"deletionVector\":{\"storageType\":\"i\",\"pathOrInlineDv\":\"x\",\"sizeInBytes\":1,\"cardinality\":1}"
            + " | deletion vectors",
        "\"configuration\":{} | \"configuration\":{\"delta.columnMapping.mode\":\"name\"} | column"
            + " mapping",
        "\"path\":\" | \"path\":\"file:/elsewhere/ | outside its folder",
        "\"path\":\" | \"path\":\"gone | is missing",
        "\"minReaderVersion\":1 | \"minReaderVersion\":9 | protocol"
      })
  void aDeltaFeatureThatIsNotReadIsRefusedByName(String from, String to, String words)
      throws Exception {
    copy("delta-overwritten", table);
    Files.delete(table.resolve(LAST_COMMIT));
    Path first = table.resolve(LAST_COMMIT.replace('1', '0'));
    Files.writeString(first, Files.readString(first).replace(from, to));

    input.run().wasRefused(words);
  }

  @ParameterizedTest
  @CsvSource({"metadata/v1.metadata.json, Iceberg", ".hoodie/hoodie.properties, Hudi"})
  void otherTablesAreRefusedByName(String marker, String name) throws Exception {
    input.write("data/a.parquet", "from " + InputFixture.CLEAN);
    Files.writeString(input.file(marker), "");

    input.run().wasRefused(name);
    input.run("input=" + table.resolve("data")).wasRefused(name);
  }

  @Test
  void aStreamsUncommittedFilesAreLeftOutAndNamed() throws Exception {
    for (String name : List.of("a", "b", "failed")) {
      input.write("part-" + name + ".parquet", "from " + InputFixture.CLEAN);
    }
    String entry = "v1\n{\"path\":\"hdfs://earlier/place/part-%s.parquet\",\"action\":\"add\"}";
    input.run().succeeded(); // As 1.1.0 did, which read no log.
    Files.writeString(input.file("_spark_metadata/9.compact"), entry.formatted("a"));
    Files.writeString(input.file("_spark_metadata/10"), entry.formatted("b"));

    assertThat(input.run().succeeded().err()).contains("has not committed", "part-failed.parquet");

    assertThat(input.values("estimates", "source_file"))
        .containsOnly("part-a.parquet", "part-b.parquet");
  }

  @Test
  void pandasIndexIsAColumn() throws Exception {
    copy("pandas-index", table);

    input.run().succeeded();

    assertThat(input.values("estimates", "id"))
        .containsExactlyInAnyOrder("100", "101", "200", "201", "300", "305", "306");
  }

  @Test
  void durationsTakeTheFinestUnitEvenIfThatComesLater() throws Exception {
    copy("durations", table);
    Files.move(table.resolve("ns.parquet"), input.folder().resolve("later"));
    input.run().succeeded();
    assertThat(input.values("estimates", "exposure")).containsOnly("1500");
    Files.move(input.folder().resolve("later"), table.resolve("ns.parquet"));

    assertThat(input.run().succeeded().err()).contains("different units");

    assertThat(input.values("estimates", "exposure")).containsOnly("1500000000");
  }

  @Test
  void allBadFilesAreNamedAtOnce() throws Exception {
    Files.writeString(input.file("a.parquet"), "torn");
    Files.writeString(input.file("b.parquet"), "torn");
    input.run().wasRefused("2 files", "a.parquet", "b.parquet");

    input.write("a.parquet", "select 1 as x");
    input.write("b.parquet", "select 'text' as y_re");
    input.run().wasRefused("2 files", "a.parquet", "b.parquet");
  }
}

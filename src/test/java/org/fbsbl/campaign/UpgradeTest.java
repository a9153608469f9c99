package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.CopyingFileSystem;
import org.fbsbl.testing.Duck;
import org.fbsbl.testing.Json;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Output folders that releases 1.0.0 and 1.1.0 wrote go on under this version. */
@Tag("slow")
class UpgradeTest {
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");

  @TempDir private Path folder;
  private Path job;
  private Path out;

  @ParameterizedTest
  @CsvSource({"linear, 12, 0", "doa, 6, 0", "channel, 12, 0", "interrupted, 12, 8"})
  void aFolderGoesOnAndKeepsItsRows(String name, int estimates, int unfinished) throws Exception {
    restore(name);
    Dataset<Row> old = Cli.table(out, "estimates");
    List<Row> before = old.collectAsList();

    Cli.Result first = Cli.run(job).succeeded();
    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(unfinished);
    assertThat(first.out().startsWith("Nothing new")).isEqualTo(unfinished == 0);
    addInput();
    Cli.Result second = Cli.run(job).succeeded();

    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(estimates);
    assertThat(first.err() + second.err())
        .containsOnlyOnce("solved by fbsbl 1.0.0")
        .containsOnlyOnce("--replace")
        .doesNotContain("could not be drawn");
    assertThat(Cli.table(out, "estimates").selectExpr(old.columns()).collectAsList())
        .hasSize(2 * estimates)
        .containsAll(before);
    assertThat(Cli.record(out).get("solved_by").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("1.0.0", RunRecord.productVersion());
  }

  @ParameterizedTest
  @CsvSource({"recordings, 2", "state, 12"})
  void aFolderOfTheSecondReleaseGoesOn(String name, int estimates) throws Exception {
    restore(name);
    Dataset<Row> old = Cli.table(out, "estimates");
    List<Row> before = old.collectAsList();
    System.setProperty("fbsbl.stateFrames", name.equals("state") ? "1" : "50000");
    try {
      assertThat(Cli.run(job).succeeded().out()).startsWith("Nothing new");
      addInput();
      assertThat(Cli.run(job).succeeded().err()).doesNotContain("could not be drawn");
    } finally {
      System.clearProperty("fbsbl.stateFrames");
    }

    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(estimates);
    assertThat(Cli.summary(out).<Long>getAs("frames")).isEqualTo(2L * estimates);
    assertThat(Cli.table(out, "estimates").selectExpr(old.columns()).collectAsList())
        .hasSize(2 * estimates)
        .containsAll(before);
  }

  @Test
  void aStepThatRecordsNoFilesIsCheckedByItsRows() throws Exception {
    restore("state");
    Files.delete(LostResultsTest.anyFile(out.resolve("estimates/fbsbl_step=000002")));

    Cli.fbsbl("export", out, "--to", folder.resolve("all.csv")).wasRefused("fbsbl_step=000002");
    assertThat(Cli.run(job).succeeded().err()).contains("not whole");

    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(6);
    assertThat(Cli.table(out, "estimates").count()).isEqualTo(12);
  }

  @Test
  void aMoveThatWasKilledOnAnObjectStoreIsFinished() throws Exception {
    restore("state");
    Path step = out.resolve("estimates/fbsbl_step=000002");
    Path draft = Files.createDirectories(out.resolve("_work/x/estimates"));
    for (Path file : List.of(LostResultsTest.anyFile(step), step.resolve("_step.json"))) {
      Files.move(file, draft.resolve(file.getFileName()));
    }
    Files.writeString(
        out.resolve("_journal.json"),
        "{\"from\": \"_work/x/estimates\", \"to\": \"estimates/fbsbl_step=000002\"}");

    Cli.run(job, "output=" + CopyingFileSystem.mount(out)).succeeded();

    assertThat(Campaigns.solvedThisRun(out)).isZero();
    assertThat(Cli.table(out, "estimates").count()).isEqualTo(12);
  }

  /** The other test has the keys at their defaults; white noise is what 1.0.0 meant. */
  @Test
  void aFurtherKeyAndAFurtherColumnAreNoChange() throws Exception {
    restore("doa");
    Cli.run(job, "solver.noise=unequal").wasRefused("solver.noise was not set");
    Cli.run(job, "model.missing=skip").wasRefused("model.missing was not set");

    addInput();
    assertThat(Cli.run(job, "solver.noise=white", "model.missing=reject").succeeded().err())
        .doesNotContain("could not be drawn");

    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(6);
    assertThat(
            Duck.query(
                "select concat_ws(' ', count(*), count(suspect_rows), count(suspect_columns),"
                    + " count(noise_model), count(faults), count(fault_db), count(model_error_db))"
                    + " from '"
                    + out
                    + "/estimates/**/*.parquet'"))
        .containsExactly("12 6 6 6 6 6 0");
    Cli.fbsbl("export", out, "--to", folder.resolve("all.csv")).succeeded();
    List<String> csv = Files.readAllLines(folder.resolve("all.csv"));
    int column = List.of(csv.get(0).split(",")).indexOf("noise_model");
    assertThat(csv.stream().skip(1).map(line -> line.split(",", -1)[column]))
        .containsOnly("", "white")
        .filteredOn("white"::equals)
        .hasSize(6);
  }

  @Test
  void withoutItsRecordAFolderStillRefusesAnotherModel() throws Exception {
    restore("doa");
    Files.writeString(out.resolve("run.json"), "");

    Cli.run(job, "model={type: channel, frequencies_hz: {start: 0, step: 1, count: 8}}")
        .wasRefused("the column doa_deg");
    assertThat(Cli.run(job).succeeded().err()).contains("do not record their settings");

    assertThat(Campaigns.solvedThisRun(out)).isZero();
  }

  /** A checkout does not keep the input's times, by which a run knows that it has not changed. */
  private void restore(String name) throws IOException {
    FileUtils.copyDirectory(FORMAT_1.resolve(name).toFile(), folder.toFile());
    job = folder.resolve("job.yaml");
    out = folder.resolve("results");
    for (JsonNode part :
        Json.read(out.resolve("estimates/fbsbl_step=000001/_step.json")).get("parts")) {
      Files.setLastModifiedTime(
          folder.resolve("frames").resolve(part.get("file").asText()),
          FileTime.fromMillis(part.get("modified").asLong()));
    }
  }

  private void addInput() throws IOException {
    File first =
        FileUtils.listFiles(
                folder.resolve("frames").toFile(), new String[] {"parquet", "wav"}, false)
            .iterator()
            .next();
    Files.copy(first.toPath(), folder.resolve("frames/later-" + first.getName()));
  }
}

package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.campaign.fs.SystemLock;
import org.fbsbl.campaign.store.Step;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Job;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.spark.DictionaryTable;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class RerunTest {
  @TempDir private Path folder;
  private Path job;
  private Path out;

  @BeforeEach
  void solveTwoFiles() throws IOException {
    Cli.save(Campaigns.frames(0, 10), folder.resolve("frames/a.parquet"));
    Cli.save(Campaigns.frames(10, 10), folder.resolve("frames/b.parquet"));
    job = Cli.job(folder, Campaigns.MODEL);
    out = folder.resolve("out");
    Cli.run(job).succeeded();
  }

  @Test
  void onlyANewFileIsSolvedAndItsColumnsJoinTheOthers() throws IOException {
    assertThat(Cli.run(job).succeeded().out()).startsWith("Nothing new");
    assertThat(Campaigns.solvedThisRun(out)).isZero();
    Dataset<Row> other =
        Campaigns.frames(19, 8)
            .withColumn("id", col("id").cast("long"))
            .withColumn("site", lit("roof"));
    Cli.save(
        other.withColumn("y_re", col("y_re").cast("array<float>")),
        folder.resolve("frames/c.parquet"));

    assertThat(Cli.fbsbl("check", job).succeeded().out())
        .contains("would solve 8 frames from 1 file");
    Cli.Result result = Cli.run(job, "summary.group_by=site", "step_frames=5").succeeded();

    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(7);
    assertThat(result.err()).contains("duplicate ids: 1", "such as 19");
    assertThat(Cli.table(out, "estimates").where("site = 'roof'").count()).isEqualTo(7);
    assertThat(
            Cli.table(out, "summary")
                .select("site", "frames", "rejected")
                .collectAsList()
                .toString())
        .isEqualTo("[[null,20,2], [roof,8,1]]");
  }

  @Test
  void aColumnThatNarrowsAgainIsSolvedAnewAndAnotherInputIsNotTakenForAChange() throws IOException {
    Path odd = folder.resolve("frames/c.parquet.gzip");
    Cli.save(
        Campaigns.frames(20, 2)
            .withColumn("id", functions.concat(lit("x"), col("id")))
            .withColumn("true_doa_deg", lit(3.0)),
        odd);
    Cli.save(Campaigns.frames(50, 2), folder.resolve("other/a.parquet"));
    List<String> before = Campaigns.contents(out);

    Cli.run(job).succeeded();
    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(2);
    Files.delete(odd);
    Cli.run(job, "vanished_input=drop").succeeded();
    Cli.run(job, "vanished_input=drop", "input=" + folder.resolve("other"))
        .wasRefused("the same names");

    assertThat(Campaigns.contents(out)).isEqualTo(before);
  }

  @Test
  void aChangedFileIsRedoneAndAVanishedOneIsNamedOrDropped() throws IOException {
    Cli.save(Campaigns.frames(30, 5), folder.resolve("frames/a.parquet"));
    Cli.run(job).succeeded();
    assertThat(Campaigns.solvedThisRun(out)).isEqualTo(5);

    Files.delete(folder.resolve("frames/b.parquet"));
    Cli.run(job).wasRefused("b.parquet", "vanished_input");
    Cli.run(job, "vanished_input=drop").succeeded();

    assertThat(Cli.table(out, "estimates").select("id").as(Encoders.INT()).collectAsList())
        .containsExactlyInAnyOrder(30, 31, 32, 33, 34);
    assertThat(Cli.table(out, "rejects").count()).isZero();
  }

  @Test
  void otherSettingsOrOtherNumbersInAFileNeedReplace() throws IOException {
    Path gains = folder.resolve("gains.npy");
    Cli.save(Matrix.vector(1, 1, 1, 1, 1, 1, 1, 1), gains);
    Files.writeString(out.resolve("notes.txt"), "mine");

    Cli.run(job, "solver.max_active=1")
        .wasRefused("solver.max_active was not set, and is now 1", "--replace");
    Cli.run(job, "solver.max_active=1", "model.calibration=" + gains, "--replace").succeeded();
    Cli.save(Matrix.vector(2, 1, 1, 1, 1, 1, 1, 1), gains);
    Cli.run(job, "solver.max_active=1", "model.calibration=" + gains)
        .wasRefused("model.calibration was");

    assertThat(Cli.summary(out).<Double>getAs("mean_active")).isEqualTo(1);
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "estimates",
            "rejects",
            "summary",
            "run.json",
            "report.html",
            "notes.txt",
            RunLock.FILE);
  }

  @Test
  void whatStopsARunLeavesEarlierResultsWhole() throws IOException {
    List<String> before = Campaigns.contents(out);
    byte[] whole = Files.readAllBytes(folder.resolve("frames/a.parquet"));
    Path third =
        Files.write(folder.resolve("frames/c.parquet"), Arrays.copyOf(whole, whole.length / 2));
    Cli.run(job).wasRefused(third.toString(), "cut short");

    Arrays.fill(whole, 4, 200, (byte) 0xff);
    Files.write(third, whole);
    Cli.run(job).wasRefused("c.parquet");
    Files.delete(third);
    assertFails(Cli.run(job, "output=" + job.resolve("out")), job.resolve("out").toString());
    try (RunLock held = new SystemLock(out.resolve(RunLock.FILE))) {
      held.confirm();
      assertFails(Cli.run(job, "--replace"), "another run");
    }

    assertThat(Campaigns.contents(out)).isEqualTo(before);
  }

  @Test
  void aForeignFolderOrANewerFormatIsRefused() throws IOException {
    Path thesis =
        Files.writeString(Files.createDirectory(folder.resolve("mine")).resolve("thesis.tex"), "");
    Path record = out.resolve("run.json");
    Files.writeString(
        record,
        Files.readString(record).replace("\"format_version\" : 1", "\"format_version\" : 2"));

    Cli.run(job, "output=" + thesis.getParent(), "--replace").wasRefused("did not make");
    Cli.run(job, "--replace").wasRefused("format_version 2");

    assertThat(thesis.getParent().toFile().list()).containsExactly("thesis.tex");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10, 300})
  void aTornRecordIsRebuiltFromTheSteps(int bytesLeft) throws IOException {
    List<String> before = Campaigns.contents(out);
    Path record = out.resolve("run.json");
    Files.write(record, Arrays.copyOf(Files.readAllBytes(record), bytesLeft));

    Cli.run(job, "solver.max_active=1").wasRefused("solver.max_active was not set");
    assertThat(Cli.run(job).succeeded().err()).contains("rebuilt from the steps");

    assertThat(Campaigns.solvedThisRun(out)).isZero();
    assertThat(Campaigns.contents(out)).isEqualTo(before);
  }

  @Test
  void aTornRecordBeforeTheFirstStepIsOursButAnotherProgramsIsNot() throws IOException {
    Path other = Files.createDirectory(folder.resolve("other"));
    Files.writeString(other.resolve("run.json"), "{\"experiment\": 12, ");
    Cli.run(job, "output=" + other).wasRefused("did not make");

    Files.writeString(other.resolve("run.json"), "{\n  \"prod\0\0\0");
    Cli.run(job, "output=" + other).succeeded();

    assertThat(Campaigns.contents(other)).isEqualTo(Campaigns.contents(out));
  }

  @Test
  void aRewriteThatWasKilledIsFinishedWithoutSolving() throws IOException {
    List<String> before = Campaigns.contents(out);
    String step = Step.folderName(1);
    Files.move(
        out.resolve("estimates").resolve(step),
        Files.createDirectories(out.resolve("_rewritten").resolve(step)).resolve("estimates"));

    Cli.run(job).succeeded();

    assertThat(Campaigns.solvedThisRun(out)).isZero();
    assertThat(Campaigns.contents(out)).isEqualTo(before);
  }

  @Test
  void aStepWithOtherRowsThanPlannedIsNotPublished() throws IOException {
    List<String> before = Campaigns.contents(out);
    Path third = folder.resolve("frames/c.parquet");
    Cli.save(Campaigns.frames(20, 10), third);
    SparkSession spark = Cli.spark();
    Storage storage = Storage.withoutChecksums(spark.sparkContext().hadoopConfiguration());
    Job read =
        Job.read(
            Yaml.read(storage, new org.apache.hadoop.fs.Path(job.toUri()), List.of()),
            DictionaryTable.dataFiles(spark, storage));
    Campaign planned = new Campaign(spark, storage, read, false);
    Cli.save(Campaigns.frames(20, 7), third);

    assertThatThrownBy(
            () -> planned.run(org.mockito.Mockito.mock(RunListener.class), finished -> ""))
        .hasMessageContaining("c.parquet gave 7 frames, expected 10");

    assertThat(Campaigns.contents(out)).isEqualTo(before);
  }

  private static void assertFails(Cli.Result result, String words) {
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains(words).doesNotContain("\tat ");
  }
}

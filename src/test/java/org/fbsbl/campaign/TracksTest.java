package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.LeaseLock;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.TrackSeal;
import org.fbsbl.model.Scene;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Scenes;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The table of tracks through a folder's life. */
class TracksTest {
  private static final String ARRAY =
      "type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1";
  private static final String MODEL = "model: {" + ARRAY + "}\n";
  private static final Scene WALKERS =
      Scenes.of(
          "{"
              + ARRAY
              + ", angles_deg: [-40, 30], azimuth_steps_deg: [0.5, 0], first_frames: [0, 10],"
              + " snapshots: 4, snr_db: 25}",
          1);

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private void save(String name, Dataset<Row> frames) throws IOException {
    Cli.save(frames, folder.resolve("frames/" + name + ".parquet"));
  }

  private static List<String> text(Dataset<Row> tracks) {
    return tracks
        .selectExpr(
            "source_file",
            "source_row",
            "track",
            "detected",
            "round(doa_deg, 6)",
            "round(doa_rate, 6)")
        .collectAsList()
        .stream()
        .map(Row::toString)
        .sorted()
        .toList();
  }

  private List<String> tracks(String output) {
    return text(Cli.table(folder.resolve(output), "tracks"));
  }

  @Test
  void eachSourceIsOneTrackInTheTableTheReportAndTheExport() throws IOException {
    save("a", Cli.frames(WALKERS, 0, 40));
    Cli.run(Cli.job(folder, MODEL + "tracks: {}")).succeeded();

    List<Row> rows = Cli.table(out(), "tracks").collectAsList();
    assertThat(rows).hasSize(40 + 30);
    for (Row row : rows) {
      boolean walks = row.<Long>getAs("track") == 0;
      assertThat(row.<Double>getAs("doa_deg"))
          .isCloseTo(walks ? -40 + 0.5 * row.<Integer>getAs("id") : 30, within(0.5));
      assertThat(row.<Double>getAs("doa_rate")).isCloseTo(walks ? 0.5 : 0, within(0.1));
    }
    Row summary = Cli.summary(out());
    assertThat(summary.<Double>getAs("track_ospa_deg"))
        .isLessThan(summary.<Double>getAs("ospa_deg") / 2);
    assertThat(Files.readString(out().resolve("report.html"))).contains("of each track");
    Cli.fbsbl("export", out(), "--table", "tracks", "--to", folder.resolve("tracks.csv"))
        .succeeded();
    assertThat(Files.readAllLines(folder.resolve("tracks.csv")))
        .hasSize(71)
        .first()
        .asString()
        .contains("track,detected,doa_deg");
    assertThat(text(FbsblTransformer.fromJob(MODEL).tracks(Cli.table(out(), "estimates"))))
        .isEqualTo(tracks("out"));
  }

  @Tag("slow")
  @Test
  void theTransformerLeavesOutRejectsAndCountsLocalTimesEvenly() {
    SparkSession berlin = Cli.spark().newSession();
    berlin.conf().set("spark.sql.session.timeZone", "Europe/Berlin");
    Dataset<Row> frames = Cli.frames(WALKERS, 0, 30);
    FbsblTransformer transformer = FbsblTransformer.fromJob(MODEL + "tracks: {time: at}");
    // Berlin's clocks skip the hour from frame 12 on.
    Dataset<Row> estimates =
        transformer.transform(
            berlin
                .createDataFrame(frames.collectAsList(), frames.schema())
                .withColumn("y_re", expr("if(id = 5, null, y_re)"))
                .withColumn(
                    "at", expr("timestamp_ntz'2026-03-29 00:00' + id * interval 10 minutes")));

    List<Row> walker = transformer.tracks(estimates).where("track = 0").collectAsList();

    assertThat(walker)
        .hasSize(29)
        .allSatisfy(
            row -> assertThat(600 * row.<Double>getAs("doa_rate")).isCloseTo(0.5, within(0.1)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> transformer.tracks(estimates.drop("doa_std_deg")))
        .withMessageContaining("doa_std_deg");
  }

  @Tag("slow")
  @Test
  void theTransformerTakesTheJobOfARecording() throws IOException {
    double[][] ring = Wavs.ring(4, 0.03);
    Files.write(
        Files.createDirectories(folder.resolve("frames")).resolve("a.wav"),
        Wavs.plain(Wavs.noiseFrom(ring, 40, 41, 42, 43), 16_000));
    String keys =
        "model: {type: doa, positions_m: " + Arrays.deepToString(ring) + "}\ntracks: {}\n";
    Cli.run(Cli.job(folder, keys)).succeeded();

    assertThat(
            text(
                FbsblTransformer.fromJob(keys + "input: " + folder.resolve("frames"))
                    .tracks(Cli.table(out(), "estimates"))))
        .hasSize(4)
        .isEqualTo(tracks("out"));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"{}", "{by: [], time: id}"})
  void aRerunGivesTheTableOfAFreshRun(String keys) throws IOException {
    save("a", Cli.frames(WALKERS, 0, 30));
    save("b", Cli.frames(WALKERS, 30, 30));
    save("c", Cli.frames(WALKERS, 60, 30));
    Path job = Cli.job(folder, MODEL + "tracks: " + keys);
    Cli.run(job).succeeded();

    save("d", Cli.frames(WALKERS, 90, 30));
    Cli.run(job).succeeded();
    assertThat(Campaigns.solvedThisRun(out())).isEqualTo(30);
    Cli.run(job, "output=" + folder.resolve("fresh")).succeeded();
    assertThat(tracks("out")).hasSizeGreaterThan(200).isEqualTo(tracks("fresh"));
    assertThat(Cli.summary(out()).<Double>getAs("track_ospa_deg"))
        .isCloseTo(
            Cli.summary(folder.resolve("fresh")).<Double>getAs("track_ospa_deg"), within(1e-9));

    Cli.run(job, "--replace", "solver.max_active=1").succeeded();
    assertThat(Cli.table(out(), "tracks").where("detected").count()).isBetween(60L, 120L);
  }

  /** Its rows are marked in the table, and the mark stays. */
  @Tag("slow")
  @Test
  void aSequenceThatHasNotChangedIsNotTrackedAgain() throws IOException {
    save("a", Cli.frames(WALKERS, 0, 20));
    Path job = Cli.job(folder, MODEL + "tracks: {}");
    Cli.run(job).succeeded();
    org.apache.hadoop.fs.Path root = new org.apache.hadoop.fs.Path(out().toUri());
    OutputFolder output = new OutputFolder(root.getFileSystem(new Configuration()), root);
    String recipe = TrackSeal.in(output).orElseThrow().recipe();
    Path draft = folder.resolve("draft");
    Cli.save(
        Cli.table(out(), "tracks").withColumn("power_db", lit(99.0)),
        draft.resolve("tracks/part.parquet"));
    Cli.save(Cli.table(out(), "_sequences"), draft.resolve("_sequences/part.parquet"));
    Files.deleteIfExists(out().resolve(RunLock.FILE));
    try (RunLock lock =
            new LeaseLock(output.fileSystem(), output.path(RunLock.FILE), Duration.ofDays(1));
        Closeable unused = output.takeOver(lock)) {
      org.apache.hadoop.fs.Path own = output.newDraft();
      FileUtils.copyDirectory(draft.toFile(), Path.of(own.toUri().getPath()).toFile());
      output.publishTracks(own, recipe);
    }

    save("b", Cli.frames(WALKERS, 20, 20));
    Cli.run(job).succeeded();
    assertThat(Cli.table(out(), "tracks").where("power_db = 99").count()).isEqualTo(30);
    assertThat(Cli.table(out(), "tracks").count()).isEqualTo(70);
  }

  @Tag("slow")
  @Test
  void tracksComeAndGoAndAreMendedWithoutASolve() throws IOException {
    save("a", Cli.frames(WALKERS, 0, 30));
    Path job = Cli.job(folder, MODEL);
    Cli.run(job).succeeded();
    Cli.fbsbl("export", out(), "--table", "tracks", "--to", folder.resolve("none.csv"))
        .wasRefused("tracks");

    Cli.run(job, "tracks={}").succeeded();
    assertThat(Campaigns.solvedThisRun(out())).isZero();
    List<String> whole = tracks("out");
    assertThat(whole).hasSize(50);
    assertThat(Cli.run(job, "tracks={}").succeeded().out()).contains("Nothing new");

    try (Stream<Path> files = Files.list(out().resolve("tracks"))) {
      Files.delete(
          files.filter(file -> file.toString().endsWith(".parquet")).findAny().orElseThrow());
    }
    assertThat(
            Cli.fbsbl("export", out(), "--table", "tracks", "--to", folder.resolve("torn.csv"))
                .status())
        .isNotZero();
    Cli.run(job, "tracks={}").succeeded();
    assertThat(tracks("out")).isEqualTo(whole);

    Cli.run(job).succeeded();
    assertThat(Campaigns.solvedThisRun(out())).isZero();
    assertThat(out().resolve("tracks")).doesNotExist();
    assertThat(Cli.table(out(), "summary").columns()).doesNotContain("track_ospa_deg");

    Path mine =
        Files.writeString(
            Files.createDirectory(out().resolve("tracks")).resolve("mine.txt"), "notes");
    Cli.run(job, "tracks={}").wasRefused("is not fbsbl's");
    Cli.run(job, "--replace").succeeded();
    assertThat(mine).hasContent("notes");
  }

  @Tag("slow")
  @Test
  void sequencesHaveAnyNamesAndTimes() throws IOException {
    Dataset<Row> timed =
        Cli.frames(WALKERS, 0, 60)
            .where("id % 7 not in (2, 3)")
            .withColumn(
                "taken.at", expr("if(id = 20, null, timestamp_seconds(1700000000 + 2 * id))"));
    save(
        "a",
        timed
            .withColumn("track", lit("north"))
            .union(timed.withColumn("track", lit(null)))
            .orderBy(col("id").desc()));
    Path job =
        Cli.job(
            folder, MODEL + "summary: {group_by: [track]}\ntracks: {by: [track], time: taken.at}");

    Cli.run(job, "tracks.time=taken").wasRefused("tracks.time", "taken.at");
    Cli.run(job, "tracks.by=[y_re]").wasRefused("tracks.by", "y_re");
    assertThat(out()).doesNotExist();
    assertThat(Cli.run(job).succeeded().err()).contains("2 frame(s) have no value in taken.at");

    List<Row> rates =
        Cli.table(out(), "tracks")
            .where("track = 0")
            .groupBy("input_track")
            .avg("doa_rate")
            .collectAsList();
    assertThat(rates)
        .hasSize(2)
        .allSatisfy(row -> assertThat(row.getDouble(1)).isCloseTo(0.25, within(0.02)));
    assertThat(Cli.table(out(), "summary").collectAsList())
        .hasSize(2)
        .allSatisfy(row -> assertThat(row.<Double>getAs("track_ospa_deg")).isLessThan(0.3));
  }

  @Test
  void aLinearModelHasNoTracks() {
    Cli.run(Path.of("jobs/linear.yaml"), "tracks={}", "output=" + out())
        .wasRefused("doa or channel");
  }
}

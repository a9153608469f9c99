package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.array.SensorArray;
import org.fbsbl.model.doa.ArrayScene;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingCampaignTest {
  private static final Path JOB = Path.of("jobs/talkers.yaml");
  private static final Path SAMPLE = Path.of("sample-data/talkers/meeting.wav");

  @TempDir Path folder;

  private Cli.Result run(String... settings) {
    return Cli.run(
        JOB,
        Stream.concat(
                Stream.of("input=" + folder.resolve("in"), "output=" + folder.resolve("out")),
                Stream.of(settings))
            .toArray(String[]::new));
  }

  @Test
  @Tag("slow")
  void aFolderOfWavFilesGrows() throws IOException {
    Files.copy(SAMPLE, Files.createDirectories(folder.resolve("in")).resolve("a b.WAV"));
    Files.writeString(folder.resolve("in/notes.txt"), "no sound");
    run("step_frames=3").succeeded();
    Files.copy(SAMPLE, folder.resolve("in/c.wav"));
    run().succeeded();
    assertThat(Cli.record(folder.resolve("out")).get("solved_this_run").asInt()).isEqualTo(4);
    List<Row> rows =
        Cli.table(folder.resolve("out"), "estimates")
            .orderBy("source_file", "source_row")
            .collectAsList();
    assertThat(rows)
        .extracting(row -> row.<Double>getAs("start_s"))
        .containsExactly(0.0, 1.0, 2.0, 3.0, 0.0, 1.0, 2.0, 3.0);
    Row first = rows.get(0);
    assertThat(first.<String>getAs("id")).isEqualTo("a b.WAV#0");
    assertThat(first.<Double>getList(first.fieldIndex("doa_deg")).get(0))
        .isCloseTo(40, within(3.0));
    assertThat(first.getList(first.fieldIndex("band_power_db")))
        .hasSameSizeAs(first.getList(first.fieldIndex("frequencies_hz")));
    assertThat(first.<Object>getAs("amplitude_re")).isNull();
    assertThat(Files.readString(folder.resolve("out/report.html"))).contains("time (s)", "spectra");
    Cli.fbsbl("export", folder.resolve("out"), "--to", folder.resolve("all.mat")).succeeded();
    run("recording.frame_s=0.5").wasRefused("recording.frame_s was 1.0");
  }

  @Test
  void aFileThatTheJobCannotTakeIsNamedWithItsCause() throws IOException {
    Path file = Files.createDirectories(folder.resolve("in")).resolve("odd.wav");
    Files.write(file, Wavs.plain(Matrix.zeros(8000, 2, false), 8000));
    run().wasRefused("odd.wav", "it has 2 channels, but the model has 6 sensors");
    Files.write(file, Wavs.plain(Matrix.zeros(8000, 6, false), 8000));
    run("recording.band_hz=[300, 7000]").wasRefused("odd.wav", "sample rate of 8,000 Hz");
    run("recording.frame_s=0.01").wasRefused("recording.frame_s must be at least");
    run("model.frequency_hz=1000", "model.phase_sign=1")
        .wasRefused("a narrowband model takes I and Q");
  }

  @Test
  void aCaptureGivesTheEstimatesOfItsSamplesInParquet() throws IOException {
    ArrayScene scene =
        new ArrayScene(
            SensorArray.uniformLine(8, 0.5, 1, null),
            new double[] {-20, 30},
            5,
            null,
            ArrayScene.Signals.independent(50),
            20);
    ByteBuffer bytes = ByteBuffer.allocate(3 * 50 * 8 * 16).order(ByteOrder.LITTLE_ENDIAN);
    for (int frame = 0; frame < 3; frame++) {
      Matrix y = scene.draw(1, frame).frame().y().withRows(8);
      IntStream.range(0, 400)
          .forEach(i -> bytes.putDouble(y.re(i % 8, i / 8)).putDouble(y.im(i % 8, i / 8)));
    }
    Files.write(folder.resolve("x.sigmf-data"), bytes.array());
    Files.writeString(
        folder.resolve("x.sigmf-meta"),
        "{\"global\": {\"core:datatype\": \"cf64_le\", \"core:sample_rate\": 50,"
            + " \"core:num_channels\": 8}}");
    Cli.save(Cli.frames(scene, 0, 3), folder.resolve("frames/x.parquet"));
    Path job =
        Cli.job(folder, "model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}");
    Cli.run(job).succeeded();
    Cli.run(job, "input=" + folder.resolve("*.sigmf-meta"), "output=" + folder.resolve("radio"))
        .succeeded();
    Function<String, List<Row>> angles =
        output ->
            Cli.table(folder.resolve(output), "estimates")
                .orderBy("source_row")
                .select("doa_deg", "power_db", "noise_variance")
                .collectAsList();
    assertThat(angles.apply("radio")).hasSize(3).isEqualTo(angles.apply("out"));
  }
}

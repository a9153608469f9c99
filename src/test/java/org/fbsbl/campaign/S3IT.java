package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Processes;
import org.fbsbl.testing.S3Server;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** bin/fbsbl against a real S3 server. .ci/run gives it a network namespace of its own. */
@Tag("s3")
class S3IT {
  private static final String COPY_OF_SECOND_STEP =
      "^PUT /data/\\w+/estimates/fbsbl_step%3D000002/part";

  @TempDir private static Path folder;
  private static S3Server server;
  private static FileSystem store;
  private static Path job;
  private static List<String> undisturbed;

  @BeforeAll
  static void start() throws Exception {
    server = new S3Server(Path.of("target/services/bin/minio"), folder);
    Configuration hadoop = new Configuration();
    S3Server.SETTINGS.forEach(hadoop::set);
    store = FileSystem.get(URI.create("s3a://data/"), hadoop);
    Cli.save(Campaigns.frames(0, 80), folder.resolve("frames/a.parquet"));
    job = Cli.job(folder, Campaigns.MODEL + "step_frames: 40");
    Cli.run(job).succeeded();
    undisturbed = Campaigns.contents(folder.resolve("out"));
    upload("frames");
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
  }

  @Test
  void aRunThatIsKilledWhileItPublishesResumes() throws Exception {
    S3Server.Hold hold = server.hold(COPY_OF_SECOND_STEP);
    Process first = begin(job, "frames", "killed");
    assertThat(hold.reached().await(5, TimeUnit.MINUTES)).isTrue();
    first.destroyForcibly().waitFor();
    hold.released().countDown();

    run(job, "frames", "killed");

    assertThat(tables("killed")).isEqualTo(undisturbed);
  }

  /** Its request, too, reaches the server only after the second run has ended. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunThatIsPausedWhileItPublishesHarmsNothing(boolean replace) throws Exception {
    String output = "paused" + replace;
    if (replace) {
      run(job, "frames", output, "--set=solver.max_active=1");
    }
    S3Server.Hold hold = server.hold(COPY_OF_SECOND_STEP);
    Process first = begin(job, "frames", output, "--replace");
    assertThat(hold.reached().await(5, TimeUnit.MINUTES)).isTrue();
    Processes.output(Map.of(), "sh", "-c", "kill -STOP " + first.pid());

    run(job, "frames", output, "--replace");
    hold.released().countDown();
    Processes.output(Map.of(), "sh", "-c", "kill -CONT " + first.pid());

    assertThat(Processes.finish(first)).isEqualTo(1);
    assertThat(tables(output)).isEqualTo(undisturbed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "npy", "wav", "sigmf"})
  void theInputIsDownloadedAtMostTwiceAndThenNoMore(String form) throws Exception {
    Path files = Files.createDirectories(folder.resolve(form));
    String keys = "";
    for (int i = 0; i < 4; i++) {
      keys = write(files.resolve(i + "." + form));
    }
    upload(form);
    Path own = Files.writeString(folder.resolve(form + ".yaml"), keys);
    long bytes = FileUtils.sizeOfDirectory(files.toFile());

    run(own, form, form);
    long first = server.takeDownloads();
    assertThat(run(own, form, form)).contains("Nothing new");
    long second = server.takeDownloads();

    System.out.printf("%s: %,d bytes; downloads of %,d and %,d%n", form, bytes, first, second);
    assertThat(first).isBetween(bytes * 9 / 10, 2 * bytes);
    assertThat(second).as("headers alone").isLessThan(4 * 32_768);
  }

  /** About 2 MB of noise. Returns the keys of its job. */
  private static String write(Path file) throws IOException {
    Matrix noise = Matrices.gaussian(new Random(1), 128_000, 8, false);
    String pair = "model: {type: doa, sensors: 2, spacing_wavelengths: 0.5, phase_sign: 1}\n";
    switch (file.toString().replaceFirst(".*\\.", "")) {
      case "parquet" -> Cli.save(Campaigns.frames(0, 4000), file);
      case "npy" -> {
        Cli.save(Matrices.gaussian(new Random(1), 16_000, 8, true), file);
        return Campaigns.MODEL + "arrays: {axes: [frame, row]}";
      }
      case "wav" -> {
        Files.write(file, Wavs.plain(noise, 16_000));
        return "model: {type: doa, positions_m: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]}";
      }
      default -> {
        String meta =
            "{'global': {'core:datatype': 'ci16_le', 'core:num_channels': 2, 'core:sample_rate':"
                + " 1e4}}";
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(Files.newOutputStream(file))) {
          add(tar, "x.sigmf-data", Wavs.plain(noise, 16_000));
          add(tar, "x.sigmf-meta", meta.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
        }
        return pair;
      }
    }
    return Campaigns.MODEL;
  }

  private static void add(TarArchiveOutputStream tar, String name, byte[] bytes)
      throws IOException {
    TarArchiveEntry header = new TarArchiveEntry(name);
    header.setSize(bytes.length);
    tar.putArchiveEntry(header);
    tar.write(bytes);
    tar.closeArchiveEntry();
  }

  private static void upload(String name) throws IOException {
    FileUtil.copy(
        folder.resolve(name).toFile(),
        store,
        new org.apache.hadoop.fs.Path("/in/" + name),
        false,
        store.getConf());
    server.takeDownloads();
  }

  private static List<String> tables(String output) throws IOException {
    FileUtil.copy(
        store,
        new org.apache.hadoop.fs.Path("/" + output),
        folder.resolve(output).toFile(),
        false,
        store.getConf());
    return Campaigns.contents(folder.resolve(output));
  }

  private static String run(Path file, String input, String output, String... flags)
      throws Exception {
    int status = Processes.finish(begin(file, input, output, flags));
    String log = Files.readString(folder.resolve("run.log"));
    assertThat(status).as(log).isZero();
    return log;
  }

  private static Process begin(Path file, String input, String output, String... flags)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "bin/fbsbl",
                "run",
                file.toString(),
                "--set=input=s3a://data/in/" + input,
                "--set=output=s3a://data/" + output));
    S3Server.SETTINGS.forEach(
        (key, value) -> command.add("--conf=spark.hadoop." + key + "=" + value));
    command.addAll(List.of(flags));
    Files.deleteIfExists(folder.resolve("run.log"));
    return Processes.start(
        folder.resolve("run.log"), Map.of("AWS_EC2_METADATA_DISABLED", "true"), command);
  }
}

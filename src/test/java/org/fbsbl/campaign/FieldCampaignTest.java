package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Matrices;
import org.fbsbl.testing.Wavs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Covariances, and slow waves at large arrays, from the files to the report. */
@Tag("slow")
class FieldCampaignTest {
  private static final String LINE =
      "type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1";
  private static final double[][] STATION = {
    {90, -60}, {110, 85}, {35, -20}, {-45, 5}, {-65, 90}, {-120, -95}
  };

  @TempDir Path folder;

  @Test
  void covariancesAreSimulatedSolvedAndCalibrated() throws IOException {
    Cli.fbsbl(
            "simulate",
            Files.writeString(
                folder.resolve("scene.yaml"),
                "output: frames\nframes: 20\nscene: {"
                    + LINE
                    + ", data: covariance, snapshots: [100, 10000], angles_deg: [10], jitter_deg:"
                    + " 40, snr_db: 20}"))
        .succeeded();
    Path job = Cli.job(folder, "model: {" + LINE + "}");
    assertThat(Cli.fbsbl("check", job).succeeded().err()).contains("model.data: covariance");

    assertThat(Cli.run(job, "model.data=covariance", "model.snapshots=5").succeeded().err())
        .doesNotContain("warning");
    List<Row> rows =
        Cli.table(folder.resolve("out"), "estimates")
            .groupBy("snapshots")
            .agg(functions.expr("avg(doa_std_deg[0])"), functions.count("amplitude_re"))
            .orderBy("snapshots")
            .collectAsList();
    assertThat(rows.get(0).getDouble(1) / rows.get(1).getDouble(1)).isCloseTo(10, within(1.5));
    assertThat(rows.get(0).getLong(2)).isZero();
    assertThat(Files.readString(folder.resolve("out/report.html"))).contains("beamformer");
    Cli.fbsbl("export", folder.resolve("out"), "--to", folder.resolve("all.mat")).succeeded();
    assertThat(
            Cli.fbsbl(
                    "calibrate",
                    job,
                    "--set=model.data=covariance",
                    "--to",
                    folder.resolve("gains.npy"))
                .succeeded()
                .out())
        .contains("40 frame(s)");
  }

  @Test
  void infrasoundNeedsNoKeysOfTheRecording() throws IOException {
    Files.write(
        Files.createDirectories(folder.resolve("frames")).resolve("a.wav"), Wavs.plain(wave(), 20));
    Files.write(
        folder.resolve("station.csv"),
        Arrays.stream(STATION).map(place -> place[0] + "," + place[1]).toList());
    Path job =
        Cli.job(
            folder, "model: {type: doa, positions_m: station.csv, speed_range_m_s: [250, 600]}");

    assertThat(Cli.run(job).succeeded().out()).contains("At 20 Hz: frames of");
    assertThat(
            Cli.table(folder.resolve("out"), "estimates")
                .selectExpr("doa_deg[0]", "speed_m_s[0]")
                .collectAsList())
        .hasSize(3)
        .allSatisfy(
            row -> {
              assertThat(row.getDouble(0)).isCloseTo(130, within(0.5));
              assertThat(row.getDouble(1)).isCloseTo(350, within(3.0));
            });
    assertThat(Files.readString(folder.resolve("out/report.html"))).contains("Slowness map");
  }

  /** Five minutes of a wave from 130° at 350 m/s, as a sum of tones, in a little noise. */
  private static Matrix wave() {
    Random random = new Random(1);
    Matrix sound = Matrices.gaussian(random, 6000, STATION.length, false).scaled(3);
    for (int tone = 0; tone < 400; tone++) {
      double hertz = 0.3 + 5 * random.nextDouble();
      double phase = 2 * Math.PI * random.nextDouble();
      for (int n = 0; n < STATION.length; n++) {
        double early =
            (STATION[n][0] * Math.cos(Math.toRadians(130))
                    + STATION[n][1] * Math.sin(Math.toRadians(130)))
                / 350;
        for (int i = 0; i < sound.rows(); i++) {
          sound.add(i, n, Math.cos(2 * Math.PI * hertz * (i / 20.0 + early) + phase), 0);
        }
      }
    }
    return sound;
  }
}

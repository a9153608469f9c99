package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fbsbl.format.ArrayFile;
import org.fbsbl.format.Tensor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationTest {
  private static final String ARRAY =
      "type: doa, sensors: 6, spacing_wavelengths: 0.5, phase_sign: 1";

  @TempDir private Path folder;

  @Test
  void calibrateFindsTheSimulatedGainsWhateverTheJobStartsFrom() throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("scenario.yaml"),
            "output: frames\nframes: 20\nscene: {"
                + ARRAY
                + ", angles_deg: [-20, 30], snapshots: 30, snr_db: 30, faults: {phase_error_deg:"
                + " 10, gain_error_db: 1}}");
    Path job =
        Files.writeString(folder.resolve("job.yaml"), "input: frames\nmodel: {" + ARRAY + "}");
    Path exact = folder.resolve("frames/gains.npy");
    Path found = folder.resolve("found.npy");
    Cli.fbsbl("simulate", scenario).succeeded();

    Cli.Result first = Cli.fbsbl("calibrate", job, "--to", found).succeeded();
    assertThat(first.out()).contains("phase (°)", "20 frame(s)", "sensor 0 has the phase 0");
    assertThat(first.err()).isEmpty();
    assertThat(degreesBetween(found, exact)).isLessThan(0.5);

    Cli.fbsbl("calibrate", job, "--to", found, "--set", "model.calibration=" + found).succeeded();
    assertThat(degreesBetween(found, exact)).isLessThan(0.5);

    Cli.fbsbl("calibrate", job, "--to", folder.resolve("found.csv")).wasRefused(".npy");
    Cli.fbsbl("calibrate", "jobs/channel.yaml", "--to", found).wasRefused("model.type: doa");
  }

  private static double degreesBetween(Path one, Path other) throws IOException {
    Matrix a = read(one);
    Matrix b = read(other);
    return Math.toDegrees(Math.acos(a.adjointTimes(b).norm() / a.norm() / b.norm()));
  }

  private static Matrix read(Path path) throws IOException {
    try (ArrayFile file = ArrayFile.open(path)) {
      Tensor gains = file.only(List.of(), name -> name).readAll();
      return Matrix.ofRowMajor(gains.re().length, gains.re(), gains.im());
    }
  }
}

package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Row;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Further coordinates on their way through simulate, run, the report and export. */
class SpaceCampaignTest {
  @TempDir Path folder;

  private Path solve(String scene, String model) throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("scene.yaml"), "{output: frames, frames: 10, scene: {" + scene + "}}");
    Cli.fbsbl("simulate", scenario).succeeded();
    Cli.run(
            Files.writeString(
                folder.resolve("job.yaml"), "{input: frames, output: out, model: {" + model + "}}"))
        .succeeded();
    return folder.resolve("out");
  }

  private static Row first(Path output, String table) {
    return Cli.table(output, table).head();
  }

  @Test
  void aNearSourceGetsAnElevationAndADistance() throws IOException {
    String array = Rig.inSpace(Rig.panel(6), "").model();
    Path output =
        solve(
            array
                + "angles_deg: [120], elevations_deg: [50], distances_m: [7], snapshots: 10,"
                + " snr_db: 50",
            array + "elevation_range_deg: [0, 90], distance_range_m: [4, .inf]");
    Row estimate = first(output, "estimates");
    assertThat(estimate.<Double>getList(estimate.fieldIndex("elevation_deg")).get(0))
        .isCloseTo(50, within(0.5));
    assertThat(estimate.<Double>getList(estimate.fieldIndex("distance_m")).get(0))
        .isCloseTo(7, within(0.3));
    assertThat(first(output, "summary").<Double>getAs("ospa_deg")).isLessThan(0.5);
    assertThat(Files.readString(output.resolve("report.html"))).contains("Sky map", "Plan view");
    Cli.fbsbl("export", output, "--to", folder.resolve("all.csv")).succeeded();
    assertThat(Files.readString(folder.resolve("all.csv")))
        .contains("elevation_std_deg", "distance_std_m");
    // A second run must find its own record of the infinite range unchanged.
    Cli.run(folder.resolve("job.yaml")).succeeded();
  }

  @Test
  void aPathGetsAnAngle() throws IOException {
    String model = Rig.mimo(4).model();
    Path output =
        solve(
            model.replace("phase_sign: 1", "phase_sign: 1, range_deg: [-50, 50]")
                + ", clusters: 2, decay_db: 0, snr_db: 30",
            model);
    assertThat(first(output, "summary").<Double>getAs("ospa_deg")).isLessThan(1);
    assertThat(first(output, "summary").<Double>getAs("nmse_db")).isLessThan(-40);
    assertThat(Files.readString(output.resolve("report.html"))).contains("Delay and angle");
  }
}

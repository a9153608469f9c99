package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.RowFactory;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Rig;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArrayCampaignTest {
  @TempDir Path folder;

  private void save(String name, double angleDeg, int frames) throws IOException {
    Matrix y =
        Campaigns.SCENE
            .array()
            .manifold()
            .response(Math.sin(Math.toRadians(angleDeg)))
            .times(new SeededRandom(1, 0).gaussian(1, frames, true));
    Files.move(
        Rig.save(folder, new SeededRandom(1, 1).addNoise(y, 1e-8)),
        Files.createDirectories(folder.resolve("frames")).resolve(name));
  }

  @Test
  @Tag("slow")
  void aFolderOfArraysIsSolvedOnceAndGrows() throws IOException {
    String model = "model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}\n";
    save("a.npy", 25, 30);
    Cli.run(Cli.job(folder, model)).wasRefused("a.npy", "arrays: {axes: [row,frame]}");
    Path job = Cli.job(folder, model + "arrays: {axes: [row, frame]}");
    Cli.run(job).succeeded();
    save("b.npy", -40, 5);
    Cli.run(job).succeeded();
    assertThat(Cli.record(folder.resolve("out")).get("solved_this_run").asInt()).isEqualTo(5);
    assertThat(
            Cli.table(folder.resolve("out"), "estimates")
                .selectExpr("source_file", "int(round(doa_deg[0]))")
                .distinct()
                .collectAsList())
        .containsExactlyInAnyOrder(RowFactory.create("a.npy", 25), RowFactory.create("b.npy", -40));
    Cli.run(job, "arrays.axes=[row, column]").wasRefused("arrays.axes was");
  }

  @Test
  void aTableBesideAnArrayStaysATable() throws IOException {
    save("gains.npy", 25, 30);
    Cli.save(Cli.frames(Campaigns.SCENE, 0, 3), folder.resolve("frames/000000_0"));
    Cli.run(Cli.job(folder, Campaigns.MODEL)).succeeded();
    assertThat(Cli.record(folder.resolve("out")).get("frames").asInt()).isEqualTo(3);
  }
}

package org.fbsbl.model.tone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.solver.manifold.Phasors;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToneTest {
  @Test
  void aNewModelGetsItsKeysColumnsScoreAndChart(@TempDir Path folder) throws IOException {
    Matrix y = Phasors.of(Phasors.unitGains(32), n -> 2 * Math.PI * 440 * n / 8000);
    Cli.save(
        Cli.frames(
            0,
            2,
            id -> Frame.of(y, Frame.Truth.NONE),
            id -> List.of(new FrameRows.Cell("true_tone_hz", DataTypes.IntegerType, 439))),
        folder.resolve("frames/a.parquet"));
    Path job = Cli.job(folder, "model: {type: tone, samples: 32, rate_hz: 8000}");

    Cli.run(job, "model.sensors=3").wasRefused("unknown key model.sensors");
    Cli.run(job).succeeded();

    Row estimate = Cli.table(folder.resolve("out"), "estimates").head();
    assertThat(Cli.doubles(estimate, "tone_hz")).containsExactly(new double[] {440}, within(1e-3));
    assertThat(estimate.<Double>getAs("error_hz")).isCloseTo(1, within(1e-3));
    assertThat(folder.resolve("out/report.html"))
        .content(StandardCharsets.UTF_8)
        .contains("pitch (Hz)");
  }
}

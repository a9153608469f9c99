package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fbsbl.spark.PipelineProgram;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Processes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built jar through Spark's own launcher, on two executor processes. */
class SparkSubmitIT {
  @TempDir private Path folder;

  /** .ci/run assembles each home from Maven's jars. */
  @ParameterizedTest
  @CsvSource({"spark-3, 2.12, 3.5, Kryo", "spark-4, 2.13, 4., Java"})
  void aClusterThatLosesAnExecutorMatchesLocalMode(
      String name, String scala, String version, String serializer) throws Exception {
    Cli.save(Campaigns.frames(0, 3000), folder.resolve("frames/day=1/a.parquet"));
    Path job = Cli.job(folder, Campaigns.MODEL + "summary: {group_by: [day]}\ntracks: {}");
    Cli.run(job, "output=" + folder.resolve("local")).succeeded();
    Path log = folder.resolve("driver.log");

    // The job file is found only among the shipped files.
    Process driver =
        submit(
            name,
            scala,
            log,
            "--master",
            "local-cluster[2,1,1024]",
            "--conf",
            "spark.cores.max=2",
            "--conf",
            "spark.serializer=org.apache.spark.serializer." + serializer + "Serializer",
            "--conf",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "--files",
            job.toString(),
            "target/fbsbl.jar",
            "run",
            "job.yaml",
            "--set",
            "input=" + folder.resolve("frames"),
            "--set",
            "output=" + folder.resolve("out"));
    while (driver.isAlive()
        && !Files.readString(log, StandardCharsets.ISO_8859_1)
            .matches("(?s).*Starting task 2\\.0 in stage.*")) {
      Thread.sleep(20);
    }
    List<ProcessHandle> executors =
        driver
            .children()
            .filter(child -> child.info().command().orElse("").endsWith("java"))
            .toList();
    assertThat(executors).as(Files.readString(log)).hasSize(2);
    executors.get(0).destroyForcibly();

    assertThat(Processes.finish(driver)).as(Files.readString(log)).isZero();
    assertThat(Files.readString(log))
        .contains("Lost executor", "2700 frames solved and 300 rejected")
        .doesNotContain("could not be drawn");
    assertThat(Cli.record(folder.resolve("out")).get("spark_version").asText()).startsWith(version);
    assertThat(Cli.record(folder.resolve("out")).get("blas").asText())
        .as("the site turns native BLAS off, and deploy/submit adds the vector module")
        .isEqualTo("Java (vector API)");
    assertThat(Campaigns.contents(folder.resolve("out")))
        .isEqualTo(Campaigns.contents(folder.resolve("local")));
    assertThat(Cli.table(folder.resolve("out"), "tracks").where("detected").count())
        .isCloseTo(2 * 2700, withinPercentage(1));
  }

  @Test
  void aPipelineThatSpark3SavedSolvesUnderSpark4() throws Exception {
    List<String> supports = new ArrayList<>();
    for (List<String> spark : List.of(List.of("spark-3", "2.12"), List.of("spark-4", "2.13"))) {
      Path log = folder.resolve("driver.log");
      Process driver =
          submit(
              spark.get(0),
              spark.get(1),
              log,
              "--master",
              "local[1]",
              "--conf",
              "spark.driver.host=127.0.0.1",
              "--conf",
              "spark.driver.bindAddress=127.0.0.1",
              "--driver-class-path",
              "target/test-classes:target/fbsbl.jar",
              "--class",
              PipelineProgram.class.getName(),
              "target/fbsbl.jar",
              folder.resolve("saved").toString(),
              folder.resolve(spark.get(0)).toString());
      assertThat(Processes.finish(driver)).as(Files.readString(log)).isZero();
      supports.add(Files.readString(folder.resolve(spark.get(0))).replaceAll("[^0-9,]", ""));
    }
    assertThat(supports.get(1)).isNotEmpty().isEqualTo(supports.get(0));
  }

  /** As the manual has it, at a site with defaults of its own. */
  private Process submit(String name, String scala, Path log, String... arguments)
      throws Exception {
    Files.writeString(
        folder.resolve("spark-defaults.conf"),
        "spark.ui.enabled false\nspark.executor.extraJavaOptions -Dfbsbl.nativeBlas=false\n");
    Map<String, String> environment =
        Map.of(
            "SPARK_HOME",
            Path.of("target", name).toAbsolutePath().toString(),
            "SPARK_SCALA_VERSION",
            scala,
            "SPARK_CONF_DIR",
            folder.toString());
    return Processes.start(
        log, environment, Stream.concat(Stream.of("deploy/submit"), Stream.of(arguments)).toList());
  }
}

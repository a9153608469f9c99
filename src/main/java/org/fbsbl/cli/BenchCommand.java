package org.fbsbl.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.config.UsageException;
import org.fbsbl.experiment.BenchScene;
import org.fbsbl.experiment.Benchmark;
import org.fbsbl.linalg.Blas;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "bench", description = "Times the solvers on one core of this machine.")
final class BenchCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "SCENE", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<BenchScene> scenes = new ArrayList<>();

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description = "Times only these, such as adaptive or paper.")
  private List<String> solvers = new ArrayList<>();

  @Option(
      names = "--seconds",
      description = "The warm-up of each timing, and its length. Default: 2.")
  private double seconds = 2;

  @Option(names = "--no-job", description = "Leaves out the whole Spark job.")
  private boolean noJob;

  @Option(
      names = "--save",
      paramLabel = "DIR",
      description = "Saves the frames as .npy files, for a peer.")
  private java.nio.file.@Nullable Path save;

  @Override
  public Integer call() throws IOException {
    if (!(seconds > 0)) {
      throw new UsageException("--seconds must be above 0");
    }
    PrintWriter out = command.commandLine().getOut();
    out.printf(
        "BLAS: %s; Java %s on %s%n", Blas.name(), Runtime.version(), System.getProperty("os.arch"));
    for (BenchScene scene : scenes.isEmpty() ? List.of(BenchScene.values()) : scenes) {
      out.printf("%nScene %s%n", scene);
      Benchmark benchmark = new Benchmark(scene, Duration.ofMillis(1 + (long) (1e3 * seconds)));
      if (save != null) {
        benchmark.save(save);
      }
      benchmark.timeFloor();
      benchmark.timeSolvers(solvers);
      if (!noJob && scene.suitsJob()) {
        SparkSession spark = SparkOptions.oneCore().start();
        Path scratch = new Path(Files.createTempDirectory("fbsbl-bench").toUri());
        benchmark.timeJob(spark, SparkOptions.storageOf(spark), scratch);
      }
      out.print(benchmark.table().aligned());
    }
    return 0;
  }
}

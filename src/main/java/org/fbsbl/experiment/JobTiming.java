package org.fbsbl.experiment;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Campaign;
import org.fbsbl.campaign.RunListener;
import org.fbsbl.campaign.Simulation;
import org.fbsbl.config.Storage;
import org.fbsbl.job.Job;
import org.fbsbl.job.JobSettings;
import org.fbsbl.job.Origin;
import org.fbsbl.job.Recipe;
import org.fbsbl.job.Scenario;
import org.fbsbl.model.Scene;
import org.fbsbl.report.Report;

/** What one more frame adds to a whole run: the difference between a long run and a short one. */
final class JobTiming {
  private static final int SHORT_RUN = 500;
  private static final int REPEATS = 5;
  private static final int LONG_RUN_BUDGETS = 4;

  private static final RunListener SILENT =
      new RunListener() {
        @Override
        public void warn(String message) {}

        @Override
        public void progress(long solved, long rejected, long total) {}
      };

  private final SparkSession spark;
  private final Storage storage;
  private final Scene scene;
  private final Recipe recipe;
  private final Path scratch;
  private long frames;

  JobTiming(SparkSession spark, Storage storage, Scene scene, Recipe recipe, Path scratch) {
    this.spark = spark;
    this.storage = storage;
    this.scene = scene;
    this.recipe = recipe;
    this.scratch = scratch;
  }

  /** The frames of the long run. */
  long frames() {
    return frames;
  }

  Timing perFurtherFrame(Duration budget, DoubleSupplier floor) throws IOException {
    try {
      Path few = draw("few", SHORT_RUN);
      run(few);
      double fixed = run(few);
      // The long run grows until its further frames take long enough, which also warms the JVM up.
      double wanted = LONG_RUN_BUDGETS * 1e3 * (double) budget.toMillis();
      Path many;
      frames = SHORT_RUN;
      do {
        frames *= 3;
        many = draw("many", frames);
      } while (run(many) - fixed < wanted);
      Path most = many;
      return Timing.of(REPEATS, () -> further(most, few), floor);
    } finally {
      storage.fileSystem(scratch).delete(scratch, true);
    }
  }

  private double further(Path many, Path few) {
    try {
      return (run(many) - run(few)) / (double) (frames - SHORT_RUN);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private Path draw(String name, long count) throws IOException {
    Path folder = new Path(scratch, name);
    List<Scenario.Point> points = List.of(new Scenario.Point(scene, List.of()));
    Simulation.write(
        spark,
        storage,
        new Scenario(folder, BenchScene.SEED, count, points, JsonNodeFactory.instance.objectNode()),
        /* replace= */ true);
    return folder;
  }

  /** In microseconds. */
  private double run(Path input) throws IOException {
    Path output = new Path(scratch, "out");
    storage.fileSystem(output).delete(output, true);
    long start = System.nanoTime();
    Job job =
        new Job(
            input,
            new Origin.Table(),
            output,
            recipe,
            List.of(),
            Optional.empty(),
            0,
            Job.Reruns.USUAL,
            new JobSettings(JsonNodeFactory.instance.objectNode(), Map.of()),
            Set.of());
    new Campaign(spark, storage, job, false)
        .run(SILENT, campaign -> new Report(campaign).page().html());
    return (System.nanoTime() - start) / 1e3;
  }
}

package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputKind;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.job.Recipe;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.spark.FrameSolver;
import org.fbsbl.spark.Progress;

/** Times a few frames, and keeps nothing of them. */
record CostProbe(SparkSession spark, InputTable input, Recipe recipe) {
  private static final Duration BUDGET = Duration.ofSeconds(6);
  private static final long SAMPLE_BYTES = 16 << 20;
  private static final double SECONDS_PER_BYTE = 2e-8; // reading, and writing about as much

  double coreSecondsPerFrame(InputFile file) {
    InputKind.Contents contents = file.contents();
    Sessions.prepareReader(spark, List.of(file));
    Dataset<Row> sample =
        input
            .read(List.of(file), lit(true))
            .get(0)
            .limit((int) Math.max(1, Math.min(256, SAMPLE_BYTES / contents.frameBytes())));
    FbsblTransformer solver = FrameSolver.transformer(recipe, new Progress(spark.sparkContext()));
    Instant end = Instant.now().plus(BUDGET);
    double microseconds = 0;
    // The first frames run before the JIT has compiled anything, so each pass takes more of them.
    for (int frames = 4;
        frames <= 1 << 16
            && Instant.now().plusNanos((long) (1e3 * microseconds * frames / 8)).isBefore(end);
        frames *= 4) {
      Dataset<Row> repeated =
          sample
              .crossJoin(
                  spark.range(0, frames / Math.min(256, contents.frames()) + 1, 1, 1).select())
              .limit(frames);
      Row median = solver.transform(repeated).agg(functions.median(col("solve_us"))).head();
      microseconds = median.isNullAt(0) ? 0 : median.getDouble(0);
    }
    return microseconds / 1e6 + SECONDS_PER_BYTE * (double) contents.frameBytes();
  }
}

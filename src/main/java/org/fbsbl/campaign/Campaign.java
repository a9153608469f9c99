package org.fbsbl.campaign;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.job.Job;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;
import org.fbsbl.spark.Progress;
import org.fbsbl.spark.Summaries;

/** One run of a job. */
public final class Campaign {
  private final SparkSession spark;
  private final Storage storage;
  private final Job job;
  private final InputTable input;
  private final String[] groupBy;

  /** Checks the job against its input, and writes nothing. */
  public Campaign(SparkSession spark, Storage storage, Job job) {
    this.spark = spark;
    this.storage = storage;
    this.job = job;
    try {
      input = new InputTable(spark, new InputListing(storage, job.input()).files(), job.recipe());
      Overlap.refuse(storage, job, input.files());
    } catch (IOException e) {
      throw Storage.unreadable(job.input(), e);
    }
    groupBy = job.groupBy().stream().map(input::carriedName).distinct().toArray(String[]::new);
  }

  public RunRecord run(Observer observer) throws IOException {
    Instant started = Instant.now();
    FileSystem fileSystem = storage.fileSystem(job.output());
    if (fileSystem.exists(job.output()) && fileSystem.listStatus(job.output()).length > 0) {
      throw new UsageException(Storage.show(job.output()) + " is not empty; choose another output");
    }
    List<String> warnings = new ArrayList<>(job.recipe().model().warnings());
    warnings.forEach(observer::warn);
    Progress progress = new Progress(spark.sparkContext());
    List<Slice> slices =
        input.files().stream().map(file -> new Slice(file, 0, file.footer().rows())).toList();
    long rejected;
    try (Ticker unused =
        new Ticker(
            Duration.ofSeconds(1),
            () -> observer.progress(progress.solved(), progress.rejected(), input.frames()))) {
      rejected =
          new StepWriter(spark, storage, input, job.recipe(), progress).write(slices, job.output());
    }
    observer.progress(input.frames() - rejected, rejected, input.frames());
    Dataset<Row> estimates = Tables.read(spark, new Path(job.output(), Tables.ESTIMATES));
    Dataset<Row> rejects =
        new RejectColumns(input.carried())
            .toOutcomes(Tables.read(spark, new Path(job.output(), Tables.REJECTS)));
    Tables.write(
        Summaries.of(estimates.unionByName(rejects, true), groupBy),
        new Path(job.output(), Tables.SUMMARY));
    MirrorCheck.warning(job.recipe().model(), estimates)
        .ifPresent(
            warning -> {
              warnings.add(warning);
              observer.warn(warning);
            });
    RunRecord record =
        new RunRecord(
            RunRecord.PRODUCT,
            RunRecord.FORMAT_VERSION,
            RunRecord.COMPLETE,
            input.frames(),
            rejected,
            input.frames() - rejected,
            RunRecord.productVersion(),
            spark.version(),
            String.join(", ", progress.blas()),
            started.toString(),
            Duration.between(started, Instant.now()).toMillis() / 1e3,
            warnings,
            job.settings(),
            job.digests());
    try (OutputStream out = fileSystem.create(new Path(job.output(), "run.json"))) {
      new ObjectMapper().writerWithDefaultPrettyPrinter().writeValue(out, record);
    }
    return record;
  }
}

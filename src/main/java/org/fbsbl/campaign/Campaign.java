package org.fbsbl.campaign;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSError;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.Causes;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.campaign.input.Catalog;
import org.fbsbl.campaign.input.Input;
import org.fbsbl.campaign.input.InputListing;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.Inventory;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.campaign.store.Step;
import org.fbsbl.campaign.store.Symptom;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Job;
import org.fbsbl.spark.EstimateColumns;

/** A job, checked against its input and its output folder. */
public final class Campaign {
  private final SparkSession spark;
  private final Job job;

  private final Storage storage;
  private final boolean replace;

  private final OutputFolder output;
  private final Catalog catalog;
  private final Input listed;
  private final InputTable input;

  /** The steps that were published before the input was listed. */
  private final Set<String> stepsSeen;

  /**
   * How a run ended.
   *
   * @param changed whether the report has anything new to show
   * @param news whether the input or the job gave it anything to do
   */
  public record Result(RunRecord record, boolean changed, boolean news) {}

  /** Draws report.html for a complete output folder. */
  public interface Reporter {
    String html(FinishedRun campaign) throws IOException;
  }

  /** Throws {@link UsageException} if the job cannot run, and writes nothing. */
  public Campaign(SparkSession spark, Storage storage, Job job, boolean replace)
      throws IOException {
    this(
        spark,
        storage,
        job,
        replace,
        new OutputFolder(storage.fileSystem(job.output()), job.output()));
  }

  private Campaign(
      SparkSession spark, Storage storage, Job job, boolean replace, OutputFolder output)
      throws IOException {
    this.spark = spark;

    this.storage = storage;
    this.job = replace ? job : output.job().map(job::continuing).orElse(job);
    this.replace = replace;
    this.output = output;
    stepsSeen = output.fingerprint();
    catalog =
        new Catalog(
            RunRecord.productVersion() + job.settings().values().path("arrays"),
            output.json(OutputFolder.CATALOG));
    listed = InputListing.required(storage, job.input(), this.job.origin(), catalog);
    Overlap.refuse(storage, job, listed.files());
    Sessions.interpretIfSmall(spark, listed.files());
    input = new InputTable(spark, listed.files(), job.recipe());
    input.carriedNames(job.groupBy()); // throws for an unknown one
    if (job.tracks().isPresent()) {
      new Tracking(spark, output, input, job).requireRoom();
    }
    plan();
  }

  public long frames() {
    return input.frames();
  }

  public int files() {
    return input.files().size();
  }

  /** What was chosen for the keys that the job leaves to its input. */
  public List<String> choices() {
    return listed.choices();
  }

  /** What a run would do now. */
  public Plan plan() throws IOException {
    List<Step> steps = reusableSteps();
    Map<Step, String> damage = Inventory.damage(replace ? output.replacement() : output, steps);
    Plan plan = Plan.of(input, listed.isRetired(), results(), steps, damage);
    String earlierInput =
        replace ? job.settings().input() : output.job().orElse(job.settings()).input();
    if (!plan.changed().isEmpty() && !earlierInput.equals(job.settings().input())) {
      throw new UsageException(
          Storage.show(job.output())
              + " holds results for the input "
              + earlierInput
              + ", whose files have the same names as this one's: "
              + Plan.some(plan.changed())
              + ". Choose another output, or add --replace.");
    }
    if (!plan.vanished().isEmpty() && !job.reruns().dropsVanished()) {
      throw new UsageException(
          Storage.show(job.output())
              + " has results for files that are no longer in the input: "
              + Plan.some(plan.vanished())
              + ". Put them back, or set vanished_input: drop to remove their results.");
    }
    return plan;
  }

  /**
   * Warnings of mistakes that the job, its files or a few frames give away. A run gives them too.
   */
  public List<String> mistakes(Plan plan) throws IOException {
    Optional<Symptom> wrong = firstLook(plan, wasDoubted());
    return Stream.of(
            wrong.map(Symptom::warning).stream(),
            Run.doubts(job, wrong).stream(),
            InputRemarks.of(listed, input, job).warnings())
        .flatMap(all -> all)
        .toList();
  }

  /** Roughly how long a plan's frames take on this Spark's cores. */
  public Duration duration(Plan plan) {
    double perFrame =
        plan.pending().isEmpty()
            ? 0
            : new CostProbe(spark, input, job.recipe())
                .coreSecondsPerFrame(plan.pending().get(0).file());
    return Duration.ofMillis(
        (long)
            (1e3
                * perFrame
                * (double) plan.pendingFrames()
                / spark.sparkContext().defaultParallelism()));
  }

  public Result run(RunListener listener, Reporter reporter) throws IOException {
    try (RunLock lock = RunLock.acquire(output.fileSystem(), job.output());
        Closeable unused = output.takeOver(lock)) {
      try {
        // A run that ended since the first look may have seen files that this one has not.
        Campaign current =
            output.fingerprint().equals(stepsSeen)
                ? this
                : new Campaign(spark, storage, job, replace, output);
        return current.complete(listener, reporter);
      } finally {
        output.confirm(); // The better explanation of any failure.
      }
    } catch (UsageException e) {
      throw e;
    } catch (Exception | FSError e) { // Spark throws its checked exceptions undeclared.
      throw new IOException(
          "could not finish " + Storage.show(job.output()) + ": " + Causes.describe(e), e);
    }
  }

  private Optional<Symptom> firstLook(Plan plan, boolean doubted) {
    return FirstLook.finding(spark, storage, input, plan, job, doubted);
  }

  private boolean wasDoubted() throws IOException {
    return output.record().stream()
        .flatMap(last -> last.findings().stream())
        .anyMatch(FirstLook::made);
  }

  private Result complete(RunListener listener, Reporter reporter) throws IOException {
    Plan plan = plan();
    boolean replacing = replace && output.isInUse();
    if (!replacing || !isResumable(output.replacement())) {
      output.discardReplacement();
    }
    Optional<String> learned = catalog.update();
    if (learned.isPresent()) {
      output.write(OutputFolder.CATALOG, learned.get());
    }
    InputRemarks remarks = InputRemarks.of(listed, input, job);
    boolean doubted = wasDoubted();
    OutputFolder target = replacing ? output.replacement() : output;
    Result result =
        new Run(spark, job, input, target, remarks, listener)
            .complete(plan, () -> firstLook(plan, doubted));
    if (replacing) {
      output.adoptReplacement(result.record());
    }
    if (result.changed() || !output.has(OutputFolder.REPORT)) {
      report(new FinishedRun(spark, job, input, output, result.record()), reporter, listener);
    }
    return result;
  }

  private void report(FinishedRun campaign, Reporter reporter, RunListener listener) {
    try {
      output.write(OutputFolder.REPORT, reporter.html(campaign));
    } catch (Exception | FSError | OutOfMemoryError e) {
      listener.warn(
          "the results are whole, but report.html could not be drawn: " + Causes.describe(e));
    }
  }

  /** The steps that a run would build on. */
  private List<Step> reusableSteps() throws IOException {
    if (!output.isInUse()) {
      return List.of();
    }
    if (replace) {
      return isResumable(output.replacement()) ? output.replacement().steps() : List.of();
    }
    boolean swapping = output.hasWholeReplacement();
    List<Step> steps = swapping ? List.of() : output.steps();
    List<String> differences = differences(swapping ? output.replacement() : output, steps);
    if (!differences.isEmpty() && (swapping || !steps.isEmpty())) {
      throw new UsageException(
          Storage.show(job.output())
              + " holds results for other settings:\n  "
              + differences.stream().limit(20).collect(Collectors.joining("\n  "))
              + "\nChoose another output, or add --replace to solve every frame again.");
    }
    return steps;
  }

  private boolean isResumable(OutputFolder replacement) throws IOException {
    return replacement.record().filter(RunRecord::isComplete).isEmpty()
        && replacement.job().map(job::differencesFrom).filter(List::isEmpty).isPresent();
  }

  /** Without recorded settings, the columns still give another model away. */
  private List<String> differences(OutputFolder folder, List<Step> steps) throws IOException {
    List<String> settings = folder.job().map(job::differencesFrom).orElse(List.of());
    return !settings.isEmpty()
        ? settings
        : steps.stream()
            .flatMap(this::foreignResults)
            .distinct()
            .map(name -> "it has the column " + name + ", which this job or version does not give")
            .toList();
  }

  private Stream<String> foreignResults(Step step) {
    List<String> ours = EstimateColumns.storedNames(job.recipe().model(), step.columns().keySet());
    return step.results().stream().filter(Predicate.not(ours::contains));
  }

  private List<String> results() {
    return EstimateColumns.storedNames(job.recipe().model(), input.columns().keySet());
  }
}

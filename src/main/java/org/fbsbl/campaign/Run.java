package org.fbsbl.campaign;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.TableWriter;
import org.fbsbl.campaign.fs.Ticker;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.Inventory;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.campaign.store.Step;
import org.fbsbl.campaign.store.Symptom;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.campaign.store.TrackSeal;
import org.fbsbl.job.Job;
import org.fbsbl.job.TrackKeys;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.Progress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings one locked output folder up to date: its steps, then its summary, then run.json. */
final class Run {
  /** Of the frames that take long. */
  private static final int MOST_NAMED = 3;

  private static final Logger LOG = LoggerFactory.getLogger(Run.class);

  private final SparkSession spark;
  private final Job job;
  private final InputTable input;
  private final OutputFolder folder;
  private final InputRemarks remarks;
  private final RunListener listener;
  private final StepWriter writer;
  private final Progress progress;
  private final Instant started = Instant.now();
  private final List<String> warnings = new ArrayList<>();
  private final List<Symptom> findings = new ArrayList<>();
  private final List<Step> steps;
  private final Optional<RunRecord> earlier;
  private long solved;
  private long rejected;
  private boolean reopened;

  Run(
      SparkSession spark,
      Job job,
      InputTable input,
      OutputFolder folder,
      InputRemarks remarks,
      RunListener listener)
      throws IOException {
    this.spark = spark;
    this.job = job;
    this.input = input;
    this.folder = folder;
    this.remarks = remarks;
    this.listener = listener;
    progress = new Progress(spark.sparkContext());
    writer = new StepWriter(spark, input, job.recipe(), progress);
    steps = folder.steps();
    earlier = folder.record();
  }

  /** The job's own warnings. Those about its model may follow from a wrong description. */
  static List<String> doubts(Job job, Optional<Symptom> wrong) {
    return wrong.filter(Run::explainsMuch).isPresent()
        ? job.recipe().idleKeys().stream()
            .filter(doubt -> !doubt.startsWith("model.speed_m_s"))
            .toList()
        : job.recipe().warnings();
  }

  private static boolean explainsMuch(Symptom wrong) {
    return !wrong.kind().equals("poor_fit");
  }

  /** The first look is taken only if there is something to do. */
  Campaign.Result complete(Plan plan, Supplier<Optional<Symptom>> firstLook) throws IOException {
    boolean current = earlier.isPresent() && isCurrent(earlier.get());
    if (plan.isEmpty() && current) {
      RunRecord last = earlier.get();
      warnings.addAll(last.warnings());
      findings.addAll(last.findings());
      // Files that give no frame come and go without a change to the tables.
      last.findings().stream()
          .filter(InputRemarks::isUnused)
          .map(Symptom::warning)
          .forEach(warnings::remove);
      findings.removeIf(InputRemarks::isUnused);
      remarks.unused().forEach(this::find);
      boolean changed = !Set.copyOf(findings).equals(Set.copyOf(last.findings()));
      return new Campaign.Result(
          write(RunRecord.COMPLETE, last.rejected(), last.duplicateIds()), changed, false);
    }
    if (steps.isEmpty()) {
      reopen(); // This also marks a new folder as ours.
    }
    Optional<Symptom> wrong = firstLook.get();
    wrong.ifPresent(this::find);
    doubts(job, wrong).forEach(this::warn);
    remarks.doubts().forEach(this::warn);
    remarks.unused().forEach(this::find);

    plan.notices().forEach(this::warn);
    warnOfLostRecord();
    Inventory.shortfall(earlier, steps)
        .ifPresent(loss -> warn("some results are gone, and are solved again: " + loss));
    for (Map.Entry<Step, List<Step.Part>> outdated : plan.outdated().entrySet()) {
      rewrite(outdated.getKey(), outdated.getValue());
    }
    if (!plan.pending().isEmpty()) {
      warnOfOtherVersions();
    }
    solve(plan);
    return new Campaign.Result(
        summarize(wrong.filter(Run::explainsMuch).isPresent()), true, plan.hasNews() || !current);
  }

  private void warnOfLostRecord() throws IOException {
    if (earlier.isEmpty() && !steps.isEmpty()) {
      warn(
          "run.json is missing or damaged, and is rebuilt from the steps."
              + (folder.job().isPresent()
                  ? ""
                  : " They do not record their settings: if those were not this job's, add"
                      + " --replace."));
    }
  }

  /** Only the run that brings this version in says so. */
  private void warnOfOtherVersions() {
    Set<String> versions = solvedBy().keySet();
    if (!versions.isEmpty() && !versions.contains(RunRecord.productVersion())) {
      warn(
          "earlier frames were solved by fbsbl "
              + String.join(" and ", versions)
              + " and keep their results, while new ones are solved by "
              + RunRecord.productVersion()
              + ". Add --replace to solve them all anew.");
    }
  }

  private Map<String, Long> solvedBy() {
    return steps.stream()
        .collect(
            Collectors.groupingBy(
                Step::version, TreeMap::new, Collectors.summingLong(Step::frames)));
  }

  private boolean isCurrent(RunRecord last) throws IOException {
    return last.isComplete()
        && folder.hasTable(Tables.SUMMARY)
        && Stream.of("summary", TrackKeys.SECTION)
            .allMatch(key -> last.settings().path(key).equals(job.settings().values().path(key)))
        && (job.tracks().isEmpty() || TrackSeal.in(folder).isPresent());
  }

  /** Copies what still holds, with today's columns. */
  private void rewrite(Step old, List<Step.Part> valid) throws IOException {
    if (valid.isEmpty()) {
      reopen();
      folder.withdraw(old);
      steps.remove(old);
      return;
    }
    Step step = old.rewritten(valid, input.columns(), results());
    Path draft = folder.newDraft();
    writer.copy(table -> folder.stepFolder(table, old.number()), old, step, draft);
    reopen();
    folder.publish(step, draft);
    steps.set(steps.indexOf(old), step);
  }

  private List<String> results() {
    return EstimateColumns.storedNames(job.recipe().model(), input.columns().keySet());
  }

  private void solve(Plan plan) throws IOException {
    long total = plan.pendingFrames();
    Deque<Slice> pending = new ArrayDeque<>(plan.pending());
    if (pending.isEmpty() && steps.isEmpty()) {
      pending.add(new Slice(input.files().get(0), 0, 0)); // An empty input still gets its tables.
    }
    Set<String> named = new HashSet<>();
    try (Ticker unused = new Ticker(Duration.ofSeconds(1), () -> tell(total, named))) {
      while (!pending.isEmpty()) {
        solveStep(pending);
      }
    }
    listener.progress(solved, rejected, total);
  }

  private void tell(long total, Set<String> named) {
    for (String frame : progress.slowFrames()) {
      if (named.size() < MOST_NAMED && named.add(frame)) {
        listener.warn(
            "frame "
                + frame
                + " takes long; solver.max_active or solver.max_iterations would bound it");
      }
    }
    listener.progress(progress.solved(), progress.rejected(), total);
  }

  private void solveStep(Deque<Slice> pending) throws IOException {
    int cores = spark.sparkContext().defaultParallelism();
    int number = 1 + steps.stream().mapToInt(Step::number).max().orElse(0);
    List<Slice> slices = StepSizer.next(pending, steps, cores, job.reruns().stepFrames());
    spark
        .sparkContext()
        .setJobDescription(
            String.format(
                Locale.ROOT,
                "fbsbl step %d (%,d solved and %,d rejected so far)",
                number,
                solved,
                rejected));
    long start = System.nanoTime();
    Path draft = folder.newDraft();
    long bad = writer.write(slices, draft);
    Step step =
        new Step(
            RunRecord.FORMAT_VERSION,
            number,
            slices.stream().map(slice -> slice.asPart(input)).toList(),
            input.columns(),
            results(),
            cores * (System.nanoTime() - start) / 1e9,
            RunRecord.productVersion(),
            job.settings(),
            null);
    reopen();
    folder.publish(step, draft);
    steps.add(step);
    solved += step.frames() - bad;
    rejected += bad;
    LOG.info(
        "step {} is published: {} frames solved and {} rejected in this run",
        number,
        solved,
        rejected);
  }

  /**
   * A wrong description makes healthy sensors look bad, so what the frames say of them is then held
   * back.
   */
  private RunRecord summarize(boolean misdescribed) throws IOException {
    spark
        .sparkContext()
        .setJobDescription(
            String.format(
                Locale.ROOT, "fbsbl summary (%,d solved and %,d rejected)", solved, rejected));
    Dataset<Row> estimates = folder.table(spark, Tables.ESTIMATES);
    Overview overview = new Overview(spark, folder, input, job);

    Optional<Tracking> tracking = job.tracks().map(keys -> new Tracking(spark, folder, input, job));
    Optional<Background<Path>> tracks = tracking.map(pass -> Background.of(pass::draft));
    Supplier<FrameCounts> counting = overview.update();
    Background<List<String>> auditing =
        new Background<>(() -> Auditor.warnings(job.recipe().model(), estimates));
    Background<List<Tally>> tallying = new Background<>(overview::tallies);
    Path draft = folder.newDraft();
    List<String> groups = input.carriedNames(job.groupBy());
    Dataset<Row> summary = overview.summary(groups);
    TableWriter.write(
        tracking
            .map(pass -> pass.scored(summary, groups.size(), tracks.orElseThrow()::get))
            .orElse(summary),
        draft);
    FrameCounts census = counting.get();
    if (census.frames() != input.frames()) {
      throw new IOException(
          "its tables hold "
              + census.frames()
              + " frames, expected "
              + input.frames()
              + ". Their files were changed by hand; run with --replace.");
    }
    census.warning().ifPresent(this::warn);
    List<String> audits = auditing.get();
    Verdict verdict = new Verdict(tallying.get());
    if (!misdescribed) {
      audits.forEach(this::warn);
      verdict
          .symptoms(job.recipe().model(), job.recipe().solver().noiseModel())
          .forEach(this::find);
    }
    Optional<Path> tracked = tracks.map(Background::get);
    tracking
        .flatMap(pass -> pass.warning(tracked.orElseThrow(), census.frames() - census.rejected()))
        .ifPresent(this::warn);
    reopen();
    if (tracking.isPresent()) {
      tracking.get().publish(tracked.orElseThrow());
    } else {
      folder.withdrawTracks();
    }
    folder.publish(Tables.SUMMARY, draft);
    return write(RunRecord.COMPLETE, census.rejected(), census.duplicateIds());
  }

  /** Before every change to the tables, run.json says that they are in flux. */
  private void reopen() throws IOException {

    if (!reopened) {
      write(RunRecord.INCOMPLETE, earlier.map(RunRecord::rejected).orElse(0L), 0);

      reopened = true;
    }
  }

  private RunRecord write(String status, long allRejected, long duplicateIds) throws IOException {
    String blas =
        progress.blas().isEmpty()
            ? earlier.map(RunRecord::blas).orElse("")
            : String.join(", ", progress.blas());
    RunRecord record =
        new RunRecord(
            RunRecord.PRODUCT,
            RunRecord.FORMAT_VERSION,
            status,
            input.frames(),
            allRejected,
            solved,
            duplicateIds,
            RunRecord.productVersion(),
            solvedBy(),
            spark.version(),
            blas,
            started.toString(),
            Duration.between(started, Instant.now()).toMillis() / 1e3,
            warnings,
            findings,
            job.settings().values(),
            job.settings().digests());
    folder.write(record);
    return record;
  }

  private void find(Symptom symptom) {
    findings.add(symptom);
    warn(symptom.warning());
  }

  private void warn(String message) {
    warnings.add(message);
    listener.warn(message);
  }
}

package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructField;
import org.fbsbl.campaign.fs.JsonFiles;
import org.fbsbl.campaign.fs.TableWriter;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RejectColumns;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.campaign.store.Step;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.chart.Chart;
import org.fbsbl.job.Job;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.Names;
import org.fbsbl.spark.Statistics;
import org.fbsbl.spark.Summaries;
import org.slf4j.LoggerFactory;

/**
 * What the summary and the report need of a campaign's steps. A large campaign keeps it under
 * _state as sums that merge, so that a run reads only its new steps. That is a cache: whatever is
 * wrong with it, it is made anew.
 */
public final class Overview {
  /** The frames of the report's sample. */
  public static final int SAMPLE = 1500;

  private static final String LARGE_PROPERTY = "fbsbl.stateFrames";

  /** Below so many frames, reading them all is as quick as keeping a state. */
  private static final long LARGE = 50_000;

  private static final String FILE = "state.json";
  private static final String SUMS = "sums";
  private static final String FINDINGS = "findings";
  private static final String ROWS = "sample";

  /** steps holds a digest of each step that is in the state. */
  private record Contents(
      int formatVersion, List<String> groupBy, List<String> steps, FrameCounts census) {}

  private final SparkSession spark;
  private final OutputFolder folder;
  private final InputTable input;
  private final List<String> groupBy;
  private final List<Step> steps;
  private final List<String> shown;

  Overview(SparkSession spark, OutputFolder folder, InputTable input, Job job) throws IOException {
    this.spark = spark;
    this.folder = folder;
    this.input = input;
    groupBy = input.carriedNames(job.groupBy());
    steps = folder.steps();
    shown = shownColumns(job);
  }

  /** Brings the state up to date, and counts the frames. */
  Supplier<FrameCounts> update() throws IOException {
    if (input.frames() < Long.getLong(LARGE_PROPERTY, LARGE)) {
      return new Background<>(() -> FrameCounts.of(outcomes(steps)))::get;
    }
    FrameCounts census = refresh();
    return () -> census;
  }

  private FrameCounts refresh() throws IOException {
    Optional<Contents> old = stored();
    try {
      return update(old);
    } catch (Exception e) { // Spark throws its checked exceptions undeclared.
      if (old.isEmpty()) {
        throw e;
      }
      LoggerFactory.getLogger(Overview.class).warn("making {} anew", Tables.STATE, e);
      return update(Optional.empty());
    }
  }

  /** By some of the job's groups. */
  public Dataset<Row> summary(List<String> columns) {
    return isKept()
        ? Statistics.ofPartial(state(SUMS), columns)
        : Summaries.of(outcomes(steps), columns.toArray(String[]::new));
  }

  /** An even sample of the estimates, with the columns that the report follows. */
  public Dataset<Row> sample() {
    return isKept() ? state(ROWS) : sampleOf(estimates(steps));
  }

  List<Tally> tallies() {
    return Tally.of(
        isKept() ? state(FINDINGS) : Tally.partial(estimates(steps), input.columns().keySet()));
  }

  /** Of the steps that begin a file. */
  Dataset<Row> estimatesAtStartOf(InputFile file) {
    List<Step> holding =
        steps.stream()
            .filter(
                step ->
                    step.parts().stream()
                        .anyMatch(
                            part ->
                                part.file().equals(file.name())
                                    && part.first()
                                        < Math.max(1, FinishedRun.exampleRows(file.contents()))))
            .toList();
    return estimates(holding.isEmpty() ? steps : holding);
  }

  private FrameCounts update(Optional<Contents> old) throws IOException {
    List<Step> fresh =
        steps.stream()
            .filter(step -> old.isEmpty() || !old.get().steps().contains(digest(step)))
            .toList();
    if (fresh.isEmpty()) {
      // Reading them through shows any damage while it can still be mended.
      Stream.of(SUMS, FINDINGS, ROWS).forEach(name -> state(name).toJavaRDD().count());
      return old.orElseThrow().census();
    }
    Path draft = folder.newDraft();
    BiFunction<String, Dataset<Row>, Dataset<Row>> withOld =
        (name, rows) -> old.isEmpty() ? rows : rows.unionByName(state(name));
    Dataset<Row> outcomes = outcomes(fresh);
    List<Background<Path>> writes =
        List.of(
            write(
                Statistics.merged(withOld.apply(SUMS, Statistics.partial(outcomes, groupBy))),
                new Path(draft, SUMS)),
            write(
                Tally.merged(
                    withOld.apply(
                        FINDINGS, Tally.partial(estimates(fresh), input.columns().keySet()))),
                new Path(draft, FINDINGS)),
            write(
                sampleOf(withOld.apply(ROWS, sampleOf(estimates(fresh)))), new Path(draft, ROWS)));
    FrameCounts added = FrameCounts.of(outcomes);
    FrameCounts census =
        old.isEmpty()
            ? added
            : old.get()
                .census()
                .plus(added, outcomes.schema().apply("id").dataType())
                .orElseGet(() -> FrameCounts.of(outcomes(steps)));
    writes.forEach(Background::get);
    JsonFiles.write(
        folder.fileSystem(),
        new Path(draft, FILE),
        new Contents(
            RunRecord.FORMAT_VERSION,
            groupBy,
            steps.stream().map(Overview::digest).toList(),
            census));

    folder.publish(Tables.STATE, draft);
    return census;
  }

  private static Background<Path> write(Dataset<Row> table, Path to) {
    return Background.of(
        () -> {
          TableWriter.write(table.repartition(1), to);
          return to;
        });
  }

  /** The frames with the least hashes, which is the same set however the steps fall. */
  private Dataset<Row> sampleOf(Dataset<Row> estimates) {
    Dataset<Row> narrow =
        estimates.select(
            shown.stream()
                .map(name -> Names.find(estimates.schema(), name))
                .flatMap(Optional::stream)
                .map(Overview::shortened)
                .toArray(Column[]::new));
    return input.frames() <= SAMPLE
        ? narrow
        : narrow
            .orderBy(
                functions.xxhash64(
                    col(EstimateColumns.SOURCE_FILE), col(EstimateColumns.SOURCE_ROW)))
            .limit(SAMPLE);
  }

  private static Column shortened(StructField field) {
    Column column = Names.column(field.name());
    return field.dataType() instanceof ArrayType
        ? functions.slice(column, 1, Chart.MAX_COMPONENTS).as(field.name())
        : column;
  }

  private static List<String> shownColumns(Job job) {
    Stream<String> lists =
        job.recipe().model().quantities().stream()
            .flatMap(
                quantity ->
                    Stream.concat(
                        Stream.of(quantity.column()), Stream.ofNullable(quantity.truth())));
    return Stream.of(
            EstimateColumns.SOURCE.stream(),
            Stream.of("iterations", "solve_us", "residual", RecordingNeeds.START),
            lists)
        .flatMap(names -> names)
        .toList();
  }

  private boolean isKept() {
    return stored().filter(contents -> contents.steps().size() == steps.size()).isPresent();
  }

  /** Empty unless it is for these groups, and every step in it still stands. */
  private Optional<Contents> stored() {
    Set<String> present = steps.stream().map(Overview::digest).collect(Collectors.toSet());
    try {
      return folder
          .json(Tables.STATE + "/" + FILE)
          .map(json -> JsonFiles.JSON.convertValue(json, Contents.class))
          .filter(
              contents ->
                  contents.formatVersion() == RunRecord.FORMAT_VERSION
                      && groupBy.equals(contents.groupBy())
                      && present.containsAll(contents.steps()));
    } catch (IOException | IllegalArgumentException absentOrDamaged) {
      return Optional.empty();
    }
  }

  /** A step that is solved again differs at least in its time. */
  private static String digest(Step step) {
    return UUID.nameUUIDFromBytes(
            JsonFiles.JSON
                .valueToTree(
                    List.of(
                        step.number(),
                        step.parts(),
                        new TreeMap<>(step.columns()),
                        step.results(),
                        step.coreSeconds()))
                .toString()
                .getBytes(StandardCharsets.UTF_8))
        .toString();
  }

  private Dataset<Row> state(String name) {
    return Tables.read(spark, new Path(folder.path(Tables.STATE), name));
  }

  private Dataset<Row> estimates(List<Step> some) {
    return table(Tables.ESTIMATES, some);
  }

  private Dataset<Row> outcomes(List<Step> some) {
    return estimates(some)
        .unionByName(
            new RejectColumns(input.carried()).toOutcomes(table(Tables.REJECTS, some)), true);
  }

  private Dataset<Row> table(String name, List<Step> some) {
    return some.size() == steps.size()
        ? folder.table(spark, name)
        : Tables.read(
            spark, some.stream().map(step -> folder.stepFolder(name, step.number())).toList());
  }
}

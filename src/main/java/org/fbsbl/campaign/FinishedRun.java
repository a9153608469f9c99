package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputKind;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.job.Job;
import org.fbsbl.model.Frame;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.FrameRows;

/** A complete output folder and its input, as a report reads them. */
public final class FinishedRun {
  private static final long SMALL_BYTES = 1 << 20;
  private static final long MOST_SAMPLED_BYTES = 8 << 20;

  private static final int FEWEST_ROWS = 4;

  private final SparkSession spark;
  private final Job job;
  private final InputTable input;
  private final OutputFolder folder;
  private final RunRecord record;
  private final InputFile firstFile;
  private final Overview overview;

  FinishedRun(SparkSession spark, Job job, InputTable input, OutputFolder folder, RunRecord record)
      throws IOException {
    overview = new Overview(spark, folder, input, job);
    this.spark = spark;
    this.job = job;
    this.input = input;
    this.folder = folder;
    this.record = record;
    firstFile =
        input.files().stream()
            .filter(file -> file.frames() > 0)
            .findFirst()
            .orElse(input.files().get(0));
    // Now, as the report's queries run side by side, and must not see the settings change.
    Sessions.prepareReader(spark, List.of(firstFile));
  }

  public Job job() {
    return job;
  }

  public Overview overview() {
    return overview;
  }

  public Optional<Tracking> tracking() {
    return job.tracks().map(keys -> new Tracking(spark, folder, input, job));
  }

  public RunRecord record() {
    return record;
  }

  public Dataset<Row> table(String name) {
    return folder.table(spark, name);
  }

  /** What the estimates call the columns that the summary is grouped by. */
  public List<String> groupBy() {
    return input.carriedNames(job.groupBy());
  }

  /** A few estimates from the first file, each with its frame. */
  public Map<Row, Frame> examples(int count) {

    Column inFile = col(EstimateColumns.SOURCE_FILE).equalTo(firstFile.name());
    List<Row> estimates =
        overview
            .estimatesAtStartOf(firstFile)
            .where(
                inFile.and(
                    col(EstimateColumns.SOURCE_ROW).isin(spreadRows(firstFile.contents(), count))))
            .takeAsList(count);
    Object[] rows = estimates.stream().map(FinishedRun::sourceRow).toArray();
    Map<Long, Supplier<Frame>> frames =
        FrameRows.read(
            input.read(List.of(firstFile), col(InputKind.ROW).isin(rows)).get(0),
            col(EstimateColumns.SOURCE_ROW),
            rows.length,
            job.recipe());
    Map<Row, Frame> examples = new LinkedHashMap<>();
    estimates.stream()
        .sorted(Comparator.comparingLong(FinishedRun::sourceRow))
        .forEach(
            row -> examples.put(row, Objects.requireNonNull(frames.get(sourceRow(row))).get()));
    return examples;
  }

  /**
   * Rows spread over a small file, or over the start of a large one, so that reading stops soon.
   */
  static Object[] spreadRows(InputKind.Contents file, int count) {
    long rows = exampleRows(file);
    return LongStream.range(0, count)
        .map(i -> (2 * i + 1) * rows / (2L * count))
        .distinct()
        .boxed()
        .toArray();
  }

  static long exampleRows(InputKind.Contents file) {
    long bytes = Math.min(MOST_SAMPLED_BYTES, bytesToReadAgain(file.decodedBytes()));
    return Math.min(file.frames(), Math.max(FEWEST_ROWS, bytes / file.frameBytes()));
  }

  /** A quarter, or all of a little: the check and the report must not double a download. */
  static long bytesToReadAgain(long bytes) {
    return Math.max(SMALL_BYTES, bytes / 4);
  }

  private static long sourceRow(Row estimate) {
    return estimate.getAs(EstimateColumns.SOURCE_ROW);
  }
}

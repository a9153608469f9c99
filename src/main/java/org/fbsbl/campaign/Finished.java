package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.job.Job;
import org.fbsbl.model.Frame;
import org.fbsbl.spark.FrameRows;

/** A complete output folder and its input, as a report reads them. */
public final class Finished {
  private final SparkSession spark;
  private final Job job;
  private final InputTable input;
  private final OutputFolder folder;
  private final RunRecord record;

  Finished(SparkSession spark, Job job, InputTable input, OutputFolder folder, RunRecord record) {
    this.spark = spark;
    this.job = job;
    this.input = input;
    this.folder = folder;
    this.record = record;
  }

  public Job job() {
    return job;
  }

  public RunRecord record() {
    return record;
  }

  public Dataset<Row> table(String name) {
    return Tables.read(spark, folder.path(name));
  }

  /** What the estimates call the columns that the summary is grouped by. */
  public List<String> groupBy() {
    return input.carriedNames(job.groupBy());
  }

  /**
   * A few estimates from early in the first file, where reading stops soon, each with its frame.
   */
  public Map<Row, Frame> examples(int count) {
    InputFile file =
        input.files().stream()
            .filter(one -> one.footer().rows() > 0)
            .findFirst()
            .orElse(input.files().get(0));
    long reach =
        Math.min(file.footer().rows(), Math.max(count, (32 << 20) / file.footer().rowBytes()));
    Object[] rows =
        LongStream.range(0, count)
            .map(i -> (2 * i + 1) * reach / (2L * count))
            .distinct()
            .boxed()
            .toArray();
    Column chosen = col(FileGroup.FILE).equalTo(file.name()).and(col(FileGroup.ROW).isin(rows));
    Sessions.prepareReader(spark, List.of(file.footer()));
    Background<List<Row>> estimates =
        new Background<>(() -> table(Tables.ESTIMATES).where(chosen).takeAsList(rows.length));
    Map<Long, Supplier<Frame>> frames =
        FrameRows.read(input.read(List.of(file)).get(0).where(chosen), FileGroup.ROW, rows.length);
    Map<Row, Frame> examples = new LinkedHashMap<>();
    estimates.get().stream()
        .sorted(Comparator.comparingLong(row -> row.getAs(FileGroup.ROW)))
        .forEach(
            row ->
                examples.put(
                    row, Objects.requireNonNull(frames.get(row.<Long>getAs(FileGroup.ROW))).get()));
    return examples;
  }
}

package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.job.Recipe;
import org.fbsbl.job.Storage;
import org.fbsbl.model.Model;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.spark.FrameSolver;
import org.fbsbl.spark.Names;
import org.fbsbl.spark.Progress;

/** Solves some slices of the input, and writes their estimates and rejects to a new folder. */
final class StepWriter {
  private static final int TASKS_PER_CORE = 4;
  private static final int FRAMES_PER_TASK = 8;
  private static final long BYTES_PER_TASK = 256 << 20;

  private final SparkSession spark;
  private final Storage storage;
  private final InputTable input;
  private final Model model;
  private final FbsblTransformer solver;
  private final Progress progress;

  StepWriter(
      SparkSession spark, Storage storage, InputTable input, Recipe recipe, Progress progress) {
    this.spark = spark;
    this.storage = storage;
    this.input = input;
    this.progress = progress;
    model = recipe.model();
    solver = FrameSolver.transformer(recipe, progress);
  }

  /** Returns the number of rejects. */
  long write(List<Slice> slices, Path folder) throws IOException {
    Tables.prepareReader(spark, slices.stream().map(slice -> slice.file().footer()).toList());
    List<Dataset<Row>> parts =
        input.read(slices.stream().map(Slice::file).distinct().toList()).stream()
            .map(part -> part.where(within(slices)))
            .toList();
    Dataset<Row> outcomes = solve(parts, part -> spread(part, slices));
    Path estimates = new Path(folder, Tables.ESTIMATES);
    Column reason = col(EstimateColumns.REJECT_REASON);
    Tables.write(outcomes.where(reason.isNull()).drop(EstimateColumns.REJECT_REASON), estimates);

    // One write makes one table. Rather than spool all estimates through a second copy, the frames
    // that are missing from them are looked at again, which for a bad frame costs no solve.
    long rejected =
        slices.stream().mapToLong(Slice::frames).sum() - Tables.rows(storage, estimates);
    Dataset<Row> rejects = spark.createDataFrame(List.<Row>of(), outcomes.schema());
    if (rejected > 0) {
      Dataset<Row> solved =
          Tables.read(spark, estimates)
              .select(
                  col(FileGroup.FILE).as(FileGroup.RAW_FILE),
                  col(FileGroup.ROW).as(FileGroup.RAW_ROW));
      Column same =
          col(FileGroup.FILE)
              .equalTo(col(FileGroup.RAW_FILE))
              .and(col(FileGroup.ROW).equalTo(col(FileGroup.RAW_ROW)));

      rejects = solve(parts, part -> part.join(solved, same, "left_anti"));
    }
    Tables.write(
        new RejectColumns(input.carried()).fromOutcomes(rejects), new Path(folder, Tables.REJECTS));
    progress.uncountRejects(rejected);
    return rejected;
  }

  /** Copies a step's results for some of its files, with the campaign's present columns. */
  void copy(Function<String, Path> stepFolder, List<Step.Part> parts, Path folder) {
    Object[] files = parts.stream().map(Step.Part::file).toArray();
    List<String> solved = new ArrayList<>(List.of(FileGroup.FILE, FileGroup.ROW));
    solved.addAll(EstimateColumns.names(model));
    Dataset<Row> estimates =
        Tables.read(spark, stepFolder.apply(Tables.ESTIMATES))
            .where(col(FileGroup.FILE).isin(files));
    Tables.write(withCarried(estimates, solved), new Path(folder, Tables.ESTIMATES));

    RejectColumns columns = new RejectColumns(input.carried());
    Dataset<Row> rejects =
        Tables.read(spark, stepFolder.apply(Tables.REJECTS))
            .where(col(RejectColumns.FILE).isin(files));
    Tables.write(
        columns.fromOutcomes(columns.toOutcomes(rejects)), new Path(folder, Tables.REJECTS));
  }

  private Dataset<Row> withCarried(Dataset<Row> estimates, List<String> rest) {
    List<Column> columns = new ArrayList<>();
    input
        .carried()
        .forEach(field -> columns.add(Names.columnAs(estimates.schema(), field.name(), field)));
    rest.stream()
        .filter(name -> !name.equals(EstimateColumns.REJECT_REASON))
        .map(Names::column)
        .forEach(columns::add);
    return estimates.select(columns.toArray(Column[]::new));
  }

  private Dataset<Row> solve(List<Dataset<Row>> parts, UnaryOperator<Dataset<Row>> choice) {
    return parts.stream()
        .map(part -> solver.transform(choice.apply(part)))
        .reduce(Dataset::union)
        .orElseThrow();
  }

  private static Column within(List<Slice> slices) {
    Column kept = lit(true);
    for (Slice slice : slices) {
      if (!slice.isWhole()) {
        kept =
            kept.and(
                col(FileGroup.FILE)
                    .notEqual(slice.file().name())
                    .or(col(FileGroup.ROW).between(slice.first(), slice.end() - 1)));
      }
    }
    return kept;
  }

  /** Deals the frames out by a hash: one row group feeds every core, and costly runs break up. */
  private Dataset<Row> spread(Dataset<Row> frames, List<Slice> slices) {
    long count = slices.stream().mapToLong(Slice::frames).sum();
    long bytes =
        slices.stream().mapToLong(slice -> slice.frames() * slice.file().footer().rowBytes()).sum();
    int cores = spark.sparkContext().defaultParallelism();
    if (cores == 1) {
      return frames;
    }
    long perCore =
        Math.max(
            bytes / BYTES_PER_TASK / cores + 1,
            Math.min(TASKS_PER_CORE, count / FRAMES_PER_TASK / cores));
    return frames.repartition(
        Math.toIntExact(Math.min(Math.max(1, count), perCore * cores)),
        col(FileGroup.FILE),
        col(FileGroup.ROW));
  }
}

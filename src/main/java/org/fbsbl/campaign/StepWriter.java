package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.input.InputKind;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.OutcomeFiles;
import org.fbsbl.campaign.store.RejectColumns;
import org.fbsbl.campaign.store.Step;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Model;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.spark.FrameSolver;
import org.fbsbl.spark.Names;
import org.fbsbl.spark.Progress;

/** Solves some slices of the input, and writes their estimates and rejects to a new folder. */
final class StepWriter {
  private static final int MOST_TASKS_PER_CORE = 16;

  /** About how many quick frames a task's own start and end cost. */
  private static final double TASK_COST = 200;

  private static final long BYTES_PER_TASK = 256 << 20;

  private final SparkSession spark;

  private final InputTable input;
  private final Model model;
  private final FbsblTransformer solver;

  StepWriter(SparkSession spark, InputTable input, Recipe recipe, Progress progress) {
    this.spark = spark;

    this.input = input;

    model = recipe.model();
    solver = FrameSolver.transformer(recipe, progress);
  }

  /** Returns the number of rejects. */
  long write(List<Slice> slices, Path folder) throws IOException {
    Sessions.prepareReader(spark, slices.stream().map(Slice::file).toList());
    Dataset<Row> outcomes =
        input.read(slices.stream().map(Slice::file).distinct().toList(), within(slices)).stream()
            .map(part -> solver.transform(spread(part, slices)))
            .reduce(Dataset::union)
            .orElseThrow();
    OutcomeFiles.Counts counts =
        OutcomeFiles.write(outcomes, new RejectColumns(input.carried()), folder);
    counts.require(
        slices.stream().mapToLong(Slice::frames).sum(),
        Plan.some(slices.stream().map(slice -> slice.file().name()).distinct().toList()),
        "The input changed while it was read; run again.");
    return counts.rejects();
  }

  /** Copies a step's results for some of its files, with the campaign's present columns. */
  void copy(Function<String, Path> stepFolder, Step old, Step step, Path folder)
      throws IOException {
    RejectColumns rejectColumns = new RejectColumns(input.carried());
    Dataset<Row> outcomes =
        withPresentColumns(Tables.read(spark, stepFolder.apply(Tables.ESTIMATES)), old)
            .unionByName(
                rejectColumns.toOutcomes(Tables.read(spark, stepFolder.apply(Tables.REJECTS))),
                true);
    Object[] files = step.parts().stream().map(Step.Part::file).toArray();
    OutcomeFiles.write(
            outcomes.where(col(EstimateColumns.SOURCE_FILE).isin(files)), rejectColumns, folder)
        .require(
            step.frames(),
            "step " + step.number(),
            "Its files were changed by hand; run with --replace.");
  }

  /** A name may have passed between the input and the results, so each side is read by itself. */
  private Dataset<Row> withPresentColumns(Dataset<Row> estimates, Step old) {
    StructType oldInput = only(estimates.schema(), old.columns().keySet());
    StructType oldResults = only(estimates.schema(), old.results());
    List<String> oldNames = EstimateColumns.storedNames(model, old.columns().keySet());
    List<StructField> results = EstimateColumns.stored(model, input.columns().keySet());

    List<Column> columns = new ArrayList<>();
    input.carried().forEach(field -> columns.add(Names.columnAs(oldInput, field.name(), field)));
    EstimateColumns.SOURCE.forEach(name -> columns.add(col(name)));
    for (int i = 0; i < results.size(); i++) {
      columns.add(Names.columnAs(oldResults, oldNames.get(i), results.get(i)));
    }
    return estimates.select(columns.toArray(Column[]::new));
  }

  private static StructType only(StructType schema, Collection<String> names) {
    return DataTypes.createStructType(
        Arrays.stream(schema.fields())
            .filter(field -> Names.contains(names, field.name()))
            .toList());
  }

  private static Column within(List<Slice> slices) {
    Column kept = lit(true);
    for (Slice slice : slices) {
      if (!slice.isWhole()) {
        kept =
            kept.and(
                col(InputTable.FILE)
                    .notEqual(slice.file().name())
                    .or(col(InputKind.ROW).between(slice.first(), slice.end() - 1)));
      }
    }
    return kept;
  }

  /** Deals the frames out by a hash: one row group feeds every core, and costly runs break up. */
  private Dataset<Row> spread(Dataset<Row> frames, List<Slice> slices) {
    long count = slices.stream().mapToLong(Slice::frames).sum();
    long bytes =
        slices.stream()
            .mapToLong(slice -> slice.frames() * slice.file().contents().frameBytes())
            .sum();
    int cores = spark.sparkContext().defaultParallelism();
    if (cores == 1 || slices.get(0).file().kind().spreadsItself()) {
      return frames;
    }
    // More tasks cost more, but shorten the wait for the last one. The sum is least at this root.
    long balanced =
        (long) Math.min(MOST_TASKS_PER_CORE, Math.sqrt((double) count / cores / TASK_COST));
    long perCore = Math.max(bytes / BYTES_PER_TASK / cores + 1, balanced);
    return frames.repartition(
        Math.toIntExact(Math.min(Math.max(1, count), perCore * cores)),
        col(EstimateColumns.SOURCE_FILE),
        col(EstimateColumns.SOURCE_ROW));
  }
}

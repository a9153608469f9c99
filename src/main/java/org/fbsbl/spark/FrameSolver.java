package org.fbsbl.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.job.Recipe;

/** Solves a DataFrame of frames on the executors. */
public final class FrameSolver {
  private FrameSolver() {}

  /** The public transformer, for a job that is read already and whose frames are counted. */
  public static FbsblTransformer transformer(Recipe recipe, Progress progress) {
    return new FbsblTransformer(recipe, progress);
  }

  static Dataset<Row> solve(
      Dataset<?> frames,
      Recipe recipe,
      Broadcast<Portable<Recipe>> shared,
      boolean surveyed,
      Progress progress) {
    FrameLayout layout = new FrameLayout(frames.schema(), recipe);
    StructType output = layout.outputSchema();
    List<String> carried = List.of(Arrays.copyOf(output.fieldNames(), layout.carriedCount()));

    Dataset<Row> prepared = layout.prepare(frames);
    Optional<InternalRows> internal = InternalRows.in(frames.sparkSession());
    if (prepared.isStreaming() || internal.isEmpty()) {
      MapPartitionsFunction<Row, Row> solve =
          rows ->
              Iterators.map(
                  new SolvingIterator(
                      shared.value().value(),
                      Iterators.map(rows, RowCells::new),
                      carried,
                      surveyed,
                      progress),
                  RowFactory::create);
      return prepared.mapPartitions(solve, FrameRows.encoder(prepared, output));
    }
    // A Row boxes every number, which would cost as much as a small solve.
    StructField[] fields = prepared.schema().fields();
    FlatMapFunction<Iterator<InternalRow>, InternalRow> solve =
        rows -> {
          // Spark reuses its rows, so each is copied.
          Iterator<Cells> cells = Iterators.map(rows, row -> new InternalCells(row.copy(), fields));
          return Iterators.map(
              new SolvingIterator(shared.value().value(), cells, carried, surveyed, progress),
              InternalRows::row);
        };
    return internal
        .get()
        .frame(prepared.queryExecution().toRdd().toJavaRDD().mapPartitions(solve), output);
  }
}

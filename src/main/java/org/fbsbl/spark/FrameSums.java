package org.fbsbl.spark;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Calibrator;
import org.fbsbl.model.Calibrator.Merger;
import org.fbsbl.model.Calibrator.Tally;
import org.fbsbl.model.Calibrator.Term;
import org.fbsbl.model.Frame;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;

/** Sums over the frames of some DataFrames, on the executors, one frame at a time. */
public final class FrameSums implements Calibrator.Frames {
  private final JavaRDD<Row> rows;
  private final Broadcast<Portable<Recipe>> recipe;

  public FrameSums(SparkSession spark, List<Dataset<Row>> parts, Recipe recipe) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.recipe = context.broadcast(new Portable<>(recipe));
    rows =
        parts.stream()
            .map(part -> FrameRows.withTruth(part, recipe.model()).javaRDD())
            // One row group has to feed every core. Later passes reuse the shuffle.
            .map(
                part ->
                    part.getNumPartitions() < context.defaultParallelism()
                        ? part.repartition(context.defaultParallelism())
                        : part)
            .reduce(JavaRDD::union)
            .orElseGet(context::emptyRDD);
  }

  @Override
  public <S extends Serializable> Tally<S> sum(Term<S> term, Merger<S> merger) {
    Broadcast<Portable<Recipe>> shared = recipe; // A closure must not hold this object.
    return rows.map(row -> new Portable<>(tally(row, term, shared.value().value())))
        .treeAggregate(
            new Portable<>(Tally.<S>empty()),
            (one, other) -> new Portable<>(one.value().plus(other.value(), merger)),
            (one, other) -> new Portable<>(one.value().plus(other.value(), merger)))
        .value();
  }

  private static <S extends Serializable> Tally<S> tally(Row row, Term<S> term, Recipe recipe) {
    return Tally.of(() -> term.of(FrameRows.frame(row, recipe), frame -> solve(recipe, frame)));
  }

  private static Estimate solve(Recipe recipe, Frame frame) {
    Dictionary dictionary = recipe.model().dictionaryFor(frame);
    return recipe.solver().solve(dictionary, recipe.observe(frame, dictionary));
  }
}

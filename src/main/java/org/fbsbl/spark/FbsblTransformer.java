package org.fbsbl.spark;

import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Turns a DataFrame of frames, batch or streaming, into one of estimates.
 *
 * <pre>{@code
 * Dataset<Row> estimates = FbsblTransformer.fromJob(jobText).transform(frames);
 * }</pre>
 *
 * <p>The columns are those of a frame table, whose lists may also be MLlib vectors. The result has
 * one row for each frame, with the columns of the estimates table and {@code reject_reason}, which
 * is null for a frame that was solved. Spark solves the frames anew for each action, so cache or
 * write a result that is used twice.
 */
public final class FbsblTransformer extends Transformer {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Recipe recipe;
  private final @Nullable Progress progress;
  private transient @Nullable JavaSparkContext context;
  private transient @Nullable Broadcast<Portable<Recipe>> broadcast;

  FbsblTransformer(Recipe recipe, @Nullable Progress progress) {
    this.recipe = recipe;
    this.progress = progress;
    uid = "fbsbl_" + UUID.randomUUID();
  }

  /**
   * From the model and solver of a job file's text. Relative paths in it start at the working
   * folder.
   *
   * @throws IllegalArgumentException if the text is not a valid job
   */
  public static FbsblTransformer fromJob(String jobText) {
    return fromJob(jobText, UnaryOperator.identity());
  }

  /** For a linear model whose text names no dictionary. */
  public static FbsblTransformer fromJob(
      String jobText, org.apache.spark.ml.linalg.Matrix dictionary) {
    return fromJob(
        jobText,
        files ->
            files.withDictionary(
                Matrix.ofRowMajor(dictionary.numRows(), rowMajor(dictionary), null)));
  }

  /** The same with a complex dictionary. */
  public static FbsblTransformer fromJob(
      String jobText,
      org.apache.spark.ml.linalg.Matrix real,
      org.apache.spark.ml.linalg.Matrix imaginary) {
    if (real.numRows() != imaginary.numRows()) {
      throw new IllegalArgumentException(
          "the real part has "
              + real.numRows()
              + " rows, the imaginary part "
              + imaginary.numRows());
    }
    return fromJob(
        jobText,
        files ->
            files.withDictionary(
                Matrix.ofRowMajor(real.numRows(), rowMajor(real), rowMajor(imaginary))));
  }

  private static FbsblTransformer fromJob(String jobText, UnaryOperator<DataFiles> adjust) {
    SparkSession spark = SparkSession.active();
    DataFiles files =
        DictionaryTable.dataFiles(spark, new Storage(spark.sparkContext().hadoopConfiguration()));
    Section job = Yaml.parse(jobText, "the job", Storage.workingFolder(), List.of());
    Recipe recipe = Recipe.read(job, adjust.apply(files));
    recipe.warnings().forEach(LoggerFactory.getLogger(FbsblTransformer.class)::warn);
    return new FbsblTransformer(recipe, null);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> frames) {
    Progress counts =
        progress == null ? new Progress(frames.sparkSession().sparkContext()) : progress;
    return FrameSolver.solve(
        frames,
        recipe,
        broadcastIn(frames.sparkSession()),
        /* surveyed= */ progress != null,
        counts);
  }

  /** Throws {@link IllegalArgumentException} if the model cannot read such frames. */
  @Override
  public StructType transformSchema(StructType frames) {
    return new FrameLayout(frames, recipe).outputSchema();
  }

  /** There are no params to set, and the rest is immutable. */
  @Override
  public FbsblTransformer copy(ParamMap extra) {
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  private synchronized Broadcast<Portable<Recipe>> broadcastIn(SparkSession spark) {
    if (broadcast == null || context == null || !context.sc().equals(spark.sparkContext())) {
      context = JavaSparkContext.fromSparkContext(spark.sparkContext());
      broadcast = context.broadcast(new Portable<>(recipe));
    }
    return broadcast;
  }

  private static double[] rowMajor(org.apache.spark.ml.linalg.Matrix matrix) {
    return matrix.transpose().toArray();
  }
}

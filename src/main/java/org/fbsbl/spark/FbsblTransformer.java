package org.fbsbl.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Section;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.config.Value;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.InputForm;
import org.fbsbl.job.Job;
import org.fbsbl.job.Recipe;
import org.fbsbl.job.TrackKeys;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Model;
import org.fbsbl.model.RecordingNeeds;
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
public final class FbsblTransformer extends Transformer implements MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Param<String> job;
  private @Nullable Progress progress;
  private @Nullable Prepared prepared;
  private transient @Nullable JavaSparkContext context;
  private transient @Nullable Broadcast<Portable<Recipe>> broadcast;

  /** A job's text as it was read, with the arrays that it names. */
  private record Prepared(String text, Recipe recipe, Map<String, List<Matrix>> arrays)
      implements Serializable {}

  /** Follow with {@link #setJob}. */
  public FbsblTransformer() {
    this("fbsbl_" + UUID.randomUUID());
  }

  public FbsblTransformer(String uid) {
    this.uid = uid;
    job =
        new Param<>(
            uid, "job", "the text of a job file, of which the model and the solver are read");
  }

  FbsblTransformer(Recipe recipe, Progress progress) {
    this();
    this.progress = progress;
    prepared = new Prepared("", recipe, Map.of());
    set(job, "");
  }

  /**
   * From the model and solver of a job file's text. Relative paths in it start at the working
   * folder.
   *
   * @throws IllegalArgumentException if the text is not a valid job
   */
  public static FbsblTransformer fromJob(String jobText) {
    return prepare(jobText, Map.of());
  }

  /** For a linear model whose text names no dictionary. */
  public static FbsblTransformer fromJob(
      String jobText, org.apache.spark.ml.linalg.Matrix dictionary) {
    return prepare(
        jobText,
        Map.of(
            DataFiles.SUPPLIED,
            List.of(Matrix.ofRowMajor(dictionary.numRows(), rowMajor(dictionary), null))));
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
    return prepare(
        jobText,
        Map.of(
            DataFiles.SUPPLIED,
            List.of(Matrix.ofRowMajor(real.numRows(), rowMajor(real), rowMajor(imaginary)))));
  }

  /** For what {@link #write} has saved, under this or another version of Spark. */
  public static MLReader<FbsblTransformer> read() {
    return new Loader();
  }

  public static FbsblTransformer load(String path) {
    return read().load(path);
  }

  public Param<String> job() {
    return job;
  }

  public String getJob() {
    return getOrDefault(job);
  }

  /** The text is read at the next use. A dictionary that was given as a matrix stays. */
  public FbsblTransformer setJob(String jobText) {
    set(job, jobText);
    return this;
  }

  /** Saves the job, and the numbers of its dictionary and of every other file that it names. */
  @Override
  public MLWriter write() {
    return new Saver(this);
  }

  private static FbsblTransformer prepare(String jobText, Map<String, List<Matrix>> arrays) {
    FbsblTransformer transformer = new FbsblTransformer().setJob(jobText);
    transformer.prepared = parse(jobText, arrays);
    return transformer;
  }

  private static Prepared parse(String jobText, Map<String, List<Matrix>> arrays) {
    SparkSession spark = SparkSession.active();
    DataFiles files = DictionaryTable.dataFiles(spark, storageOf(spark)).withArrays(arrays);
    Recipe recipe = recipeOf(jobText, files);
    recipe.warnings().forEach(LoggerFactory.getLogger(FbsblTransformer.class)::warn);
    return new Prepared(jobText, recipe, files.arrays());
  }

  /** A job for recordings leaves keys to them that a table's must give. */
  private static Recipe recipeOf(String jobText, DataFiles files) {
    try {
      return Recipe.read(keysOf(jobText), files);
    } catch (UsageException forTables) {
      Section keys = keysOf(jobText);
      InputForm form =
          Job.formOf(keys, files, keys.optional("input", Value::path).orElseThrow(() -> forTables));
      return Recipe.read(keys, files, Job.mediumOf(keys, form));
    }
  }

  private static Section keysOf(String jobText) {
    return Yaml.parse(jobText, "the job", Storage.workingFolder(), List.of());
  }

  private static Storage storageOf(SparkSession spark) {
    return new Storage(spark.sparkContext().hadoopConfiguration());
  }

  private synchronized Prepared prepared() {
    if (!isDefined(job)) {
      throw new IllegalArgumentException("the transformer has no job; call setJob");
    }
    if (prepared == null || !prepared.text().equals(getJob())) {
      List<Matrix> supplied = prepared == null ? null : prepared.arrays().get(DataFiles.SUPPLIED);
      prepared =
          parse(getJob(), supplied == null ? Map.of() : Map.of(DataFiles.SUPPLIED, supplied));
      broadcast = null;
    }
    return prepared;
  }

  private static final class Saver extends DefaultParamsWriter {
    private final Map<String, List<Matrix>> arrays;

    Saver(FbsblTransformer transformer) {
      super(transformer);
      arrays = transformer.prepared().arrays();
    }

    @Override
    public void saveImpl(String path) {
      super.saveImpl(path);
      try {
        SavedArrays.write(storageOf(sparkSession()), new Path(path, "data"), arrays);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static final class Loader extends DefaultParamsReader<FbsblTransformer> {
    @Override
    public FbsblTransformer load(String path) {
      FbsblTransformer loaded = super.load(path);
      Path data = new Path(path, "data");
      try {
        loaded.prepared =
            parse(
                loaded.getJob(),
                SavedArrays.read(
                    storageOf(sparkSession()),
                    storageOf(sparkSession()).fileSystem(data).makeQualified(data)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return loaded;
    }
  }

  @Override
  public Dataset<Row> transform(Dataset<?> frames) {
    Progress counts =
        progress == null ? new Progress(frames.sparkSession().sparkContext()) : progress;
    return FrameSolver.solve(
        frames,
        prepared().recipe(),
        broadcastIn(frames.sparkSession()),
        /* surveyed= */ progress != null,
        counts);
  }

  /**
   * Follows the sources of some estimates through time, as the job's {@code tracks} say. The result
   * has the columns of the tracks table. Without {@code source_file} the estimates are one sequence
   * by default, and without {@code source_row} the job must name their time.
   *
   * @throws IllegalArgumentException if the model has no tracks, or the estimates lack a column
   */
  public Dataset<Row> tracks(Dataset<?> estimates) {
    Model model = prepared().recipe().model();
    StructType schema = estimates.schema();
    boolean filed = Names.find(schema, TrackKeys.FILE).isPresent();
    TrackKeys keys =
        TrackKeys.read(
            keysOf(getJob()),
            model,
            filed ? List.of(TrackKeys.FILE) : List.of(),
            filed && Names.find(schema, RecordingNeeds.START).isPresent());
    TrackColumns columns = new TrackColumns(model, keys, schema, List.of());
    columns.requireDetectionsIn(schema);
    Dataset<Row> solved =
        Names.find(schema, EstimateColumns.REJECT_REASON)
            .map(reason -> estimates.toDF().where(Names.column(reason.name()).isNull()))
            .orElse(estimates.toDF());
    return columns
        .follow(
            columns.frames(solved), estimates.sparkSession().sparkContext().defaultParallelism())
        .where(Names.column(TrackColumns.TRACK).isNotNull())
        .drop(columns.ledger().fieldNames());
  }

  /** Throws {@link IllegalArgumentException} if the model cannot read such frames. */
  @Override
  public StructType transformSchema(StructType frames) {
    return new FrameLayout(frames, prepared().recipe()).outputSchema();
  }

  @Override
  public FbsblTransformer copy(ParamMap extra) {
    FbsblTransformer copy = defaultCopy(extra);
    copy.prepared = prepared;
    return copy;
  }

  @Override
  public String uid() {
    return uid;
  }

  private synchronized Broadcast<Portable<Recipe>> broadcastIn(SparkSession spark) {
    if (broadcast == null || context == null || !context.sc().equals(spark.sparkContext())) {
      context = JavaSparkContext.fromSparkContext(spark.sparkContext());
      broadcast = context.broadcast(new Portable<>(prepared().recipe()));
    }
    return broadcast;
  }

  private static double[] rowMajor(org.apache.spark.ml.linalg.Matrix matrix) {
    return matrix.transpose().toArray();
  }
}

package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.campaign.fs.TableWriter;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.campaign.store.TrackSeal;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Job;
import org.fbsbl.job.TrackKeys;
import org.fbsbl.model.Model;
import org.fbsbl.parquet.TableLayout;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.Names;
import org.fbsbl.spark.TrackColumns;
import org.slf4j.LoggerFactory;

/**
 * The second pass of a run. Sequences whose frames are as they were keep their tracks, and the
 * others are tracked anew.
 */
public final class Tracking {
  private static final String OSPA = "track_ospa_deg";

  // A task costs about as much as the first number of frames, and is to take at most the second.
  private static final long[] FRAMES_PER_TASK = {2000, 1_000_000};

  private final SparkSession spark;
  private final OutputFolder folder;
  private final TrackKeys keys;
  private final TrackColumns columns;
  private final long frames;

  /** Throws {@link UsageException} if the input lacks a column that the keys name. */
  Tracking(SparkSession spark, OutputFolder folder, InputTable input, Job job) {
    this.spark = spark;
    this.folder = folder;
    keys = job.tracks().orElseThrow();
    frames = input.frames();
    Model model = job.recipe().model();
    List<StructField> fields = new ArrayList<>(input.carried());
    fields.add(
        DataTypes.createStructField(EstimateColumns.SOURCE_FILE, DataTypes.StringType, true));
    fields.add(DataTypes.createStructField(EstimateColumns.SOURCE_ROW, DataTypes.LongType, true));
    fields.addAll(EstimateColumns.stored(model, input.columns().keySet()));
    columns =
        new TrackColumns(
            model, keys, DataTypes.createStructType(fields), input.carriedNames(job.groupBy()));
  }

  /** Throws {@link UsageException} if the tracks' name is taken by something of the user's. */
  void requireRoom() throws IOException {
    if (TrackSeal.isInTheWay(folder)) {
      throw new UsageException(
          Storage.show(folder.path(Tables.TRACKS))
              + " is not fbsbl's; move it away, or choose another output");
    }
  }

  public TrackColumns columns() {
    return columns;
  }

  /**
   * The frames of the sequences with the most rows, thinned to about so many rows each: their time,
   * and then the tracks' columns.
   */
  public List<List<Row>> sample(int sequences, int rows) {
    Column points = functions.sum(TrackColumns.POINTS);
    List<Row> largest =
        folder
            .table(spark, Tables.SEQUENCES)
            .groupBy(TrackColumns.SEQUENCE)
            .agg(points.as("n"))
            .where(col("n").gt(0))
            .orderBy(col("n").desc(), col(TrackColumns.SEQUENCE))
            .takeAsList(sequences);
    Column dice =
        functions.xxhash64(col(EstimateColumns.SOURCE_FILE), col(EstimateColumns.SOURCE_ROW));
    Column chosen =
        largest.stream()
            .map(
                one ->
                    columns
                        .sequenceOfTracks()
                        .equalTo(one.getLong(0))
                        .and(dice.mod(1 + one.getLong(1) / rows).equalTo(0)))
            .reduce(lit(false), Column::or);
    List<Row> all =
        folder
            .table(spark, Tables.TRACKS)
            .where(chosen)
            .select(columns.timeOfTracks(), col("*"), columns.sequenceOfTracks())
            .collectAsList();
    return largest.stream()
        .map(
            one ->
                all.stream().filter(row -> row.getLong(row.size() - 1) == one.getLong(0)).toList())
        .toList();
  }

  /** Writes the tracks and their ledger into a new draft. */
  Path draft() throws IOException {
    if (TrackSeal.in(folder).filter(seal -> seal.recipe().equals(recipe())).isPresent()) {
      try {
        return draft(true);
      } catch (Exception e) { // Spark throws its checked exceptions undeclared.
        LoggerFactory.getLogger(Tracking.class).warn("tracking every sequence anew", e);
      }
    }
    return draft(false);
  }

  void publish(Path draft) throws IOException {
    folder.publishTracks(draft, recipe());
  }

  /** A summary with the tracks' error, where there is truth. Its first columns are the groups. */
  Dataset<Row> scored(Dataset<Row> summary, int groups, Supplier<Path> draft) {
    if (!columns.isScored()) {
      return summary;
    }
    String[] own =
        IntStream.range(0, groups).mapToObj(i -> TrackColumns.GROUP + i).toArray(String[]::new);
    Column count = functions.sum(TrackColumns.SCORED);
    Dataset<Row> errors =
        ledger(draft.get())
            .groupBy(Arrays.stream(own).map(functions::col).toArray(Column[]::new))
            .agg(
                functions
                    .when(count.gt(0), functions.sum(TrackColumns.OSPA).divide(count))
                    .as(OSPA));
    Column[] theirs =
        Arrays.stream(summary.columns()).limit(groups).map(Names::column).toArray(Column[]::new);
    Dataset<Row> joined =
        summary
            .join(
                errors,
                IntStream.range(0, groups)
                    .mapToObj(i -> theirs[i].eqNullSafe(col(own[i])))
                    .reduce(lit(true), Column::and),
                "left")
            .drop(own)
            .repartition(1);
    return groups == 0 ? joined : joined.sortWithinPartitions(theirs);
  }

  /** Of the estimates that were left out. */
  Optional<String> warning(Path draft, long estimates) {
    long timeless =
        keys.timeIsPerFile()
            ? 0
            : estimates
                - ledger(draft)
                    .agg(functions.coalesce(functions.sum(TrackColumns.FRAMES), lit(0L)))
                    .head()
                    .getLong(0);
    return timeless == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "%,d frame(s) have no value in %s, and are in no track",
                timeless,
                keys.time()));
  }

  private Path draft(boolean keeping) throws IOException {
    Path draft = folder.newDraft();
    Dataset<Row> all = columns.frames(folder.table(spark, Tables.ESTIMATES));
    int cores = spark.sparkContext().defaultParallelism();
    int tasks =
        (int)
            Math.max(
                1,
                Math.min(
                    frames / FRAMES_PER_TASK[0], Math.max(cores, frames / FRAMES_PER_TASK[1])));
    Dataset<Row> rows;
    if (keeping) {
      Dataset<Row> ledger = folder.table(spark, Tables.SEQUENCES);
      Path list = new Path(draft, "unchanged");
      TableWriter.write(
          digests(all).intersect(digests(ledger)).select(TrackColumns.SEQUENCE), list);
      Dataset<Row> unchanged = Tables.read(spark, list);
      Dataset<Row> tracks =
          folder
              .table(spark, Tables.TRACKS)
              .withColumn(TrackColumns.SEQUENCE, columns.sequenceOfTracks());
      rows =
          columns
              .follow(among(all, unchanged, "left_anti"), tasks)
              .unionByName(among(tracks, unchanged, "left_semi"), true)
              .unionByName(among(ledger, unchanged, "left_semi"), true);
    } else {
      rows = columns.follow(all, tasks);
    }
    int track = rows.schema().fieldIndex(TrackColumns.TRACK);
    TableWriter.write(
        rows,
        List.of(
            target(draft, Tables.TRACKS, rows, columns.tracks()),
            target(draft, Tables.SEQUENCES, rows, columns.ledger())),
        row -> row.isNullAt(track) ? 1 : 0);
    return draft;
  }

  private String recipe() {
    return String.join(
        " ",
        RunRecord.productVersion(),
        keys.toString(),
        columns.tracks().catalogString(),
        columns.ledger().catalogString());
  }

  private Dataset<Row> ledger(Path root) {
    return Tables.read(spark, new Path(root, Tables.SEQUENCES));
  }

  private static Dataset<Row> digests(Dataset<Row> rows) {
    return rows.groupBy(TrackColumns.SEQUENCE).agg(functions.bit_xor(col(TrackColumns.DIGEST)));
  }

  private static Dataset<Row> among(Dataset<Row> rows, Dataset<Row> sequences, String join) {
    return rows.join(
        sequences.toDF("__fbsbl_kept"),
        col(TrackColumns.SEQUENCE).equalTo(col("__fbsbl_kept")),
        join);
  }

  private static TableWriter.Target target(
      Path draft, String table, Dataset<Row> rows, StructType own) {
    return new TableWriter.Target(
        new Path(draft, table),
        new TableLayout(
            Arrays.stream(own.fieldNames())
                .map(name -> TableLayout.Column.of(rows.schema(), name, name))
                .toList()));
  }
}

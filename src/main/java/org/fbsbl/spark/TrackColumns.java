package org.fbsbl.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.Spelling;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.TrackKeys;
import org.fbsbl.model.Model;
import org.fbsbl.model.ResultColumn;
import org.fbsbl.track.Factor;
import org.fbsbl.track.Space;

/**
 * What tracking reads of some estimates, and what it gives: the rows of the tracks, and between
 * them those of a ledger, which sums up each sequence.
 */
public final class TrackColumns implements Serializable {
  public static final String TRACK = "track";

  // The ledger's columns. A sequence may have several rows, which add up.
  public static final String SEQUENCE = "__fbsbl_sequence";
  public static final String DIGEST = "__fbsbl_digest";
  public static final String FRAMES = "__fbsbl_frames";
  public static final String POINTS = "__fbsbl_points";
  public static final String OSPA = "__fbsbl_ospa";
  public static final String SCORED = "__fbsbl_scored";
  public static final String GROUP = "__fbsbl_group_";

  private static final long serialVersionUID = 1;
  private static final String TIME = "__fbsbl_time";

  private final Space space;
  private final List<String> by;
  private final StructField time;
  private final boolean filesFollow;
  private final String evidence;
  private final List<String> truth;
  private final List<StructField> shown;
  private final List<StructField> groups;

  /** Throws {@link UsageException} if the estimates lack a column that the keys name. */
  public TrackColumns(Model model, TrackKeys keys, StructType estimates, List<String> groupBy) {
    space = model.space();
    by =
        keys.by().stream()
            .map(
                name ->
                    required(
                            estimates,
                            "by",
                            name,
                            "number, text or time",
                            type ->
                                !(type instanceof ArrayType
                                    || type instanceof MapType
                                    || type instanceof StructType))
                        .name())
            .distinct()
            .toList();
    time =
        required(
            estimates,
            "time",
            keys.time(),
            "number or timestamp",
            type ->
                type instanceof NumericType
                    || List.of(
                            DataTypes.TimestampType, DataTypes.TimestampNTZType, DataTypes.DateType)
                        .contains(type));
    filesFollow =
        keys.timeIsPerFile() && Names.find(estimates, EstimateColumns.SOURCE_FILE).isPresent();
    evidence =
        Names.find(estimates, "fbsbl_" + ResultColumn.LOG_EVIDENCE)
            .map(StructField::name)
            .orElse(ResultColumn.LOG_EVIDENCE);
    List<String> wanted =
        space.direction().stream()
            .flatMap(factor -> factor.names().stream())
            .map(names -> "true_" + names.value())
            .toList();
    truth =
        wanted.stream().allMatch(name -> Names.find(estimates, name).isPresent())
            ? wanted
            : List.of();
    shown =
        Stream.of(by, List.of(time.name(), "id"), EstimateColumns.SOURCE)
            .flatMap(List::stream)
            .flatMap(name -> Names.find(estimates, name).stream())
            .distinct()
            .toList();
    groups = truth.isEmpty() ? List.of() : groupBy.stream().map(estimates::apply).toList();
  }

  /** Throws {@link UsageException} for estimates that have lost a column that tracks rest on. */
  void requireDetectionsIn(StructType estimates) {
    List<String> lacking =
        Stream.concat(Stream.of("power_db"), coordinates())
            .filter(name -> Names.find(estimates, name).isEmpty())
            .toList();
    if (!lacking.isEmpty()) {
      throw new UsageException(
          "tracks need the estimates' column(s) " + String.join(", ", lacking));
    }
  }

  /** Whether the estimates have the true directions. */
  public boolean isScored() {
    return !truth.isEmpty();
  }

  public List<String> by() {
    return by;
  }

  public StructType tracks() {
    List<StructField> own =
        new ArrayList<>(
            List.of(field(TRACK, DataTypes.LongType), field("detected", DataTypes.BooleanType)));
    Stream.of(coordinates(), space.names().stream().map(Factor.Names::rate), Stream.of("power_db"))
        .flatMap(names -> names)
        .forEach(name -> own.add(field(name, DataTypes.DoubleType)));
    List<String> taken = own.stream().map(StructField::name).toList();
    List<String> siblings = shown.stream().map(StructField::name).toList();
    return DataTypes.createStructType(
        Stream.concat(
                shown.stream()
                    .map(
                        field ->
                            field(Names.avoiding(taken, siblings, field.name()), field.dataType())),
                own.stream())
            .toList());
  }

  public StructType ledger() {
    List<StructField> fields = new ArrayList<>();
    Stream.of(SEQUENCE, DIGEST, FRAMES, POINTS, SCORED)
        .forEach(name -> fields.add(field(name, DataTypes.LongType)));
    fields.add(field(OSPA, DataTypes.DoubleType));
    IntStream.range(0, groups.size())
        .forEach(i -> fields.add(field(GROUP + i, groups.get(i).dataType())));
    return DataTypes.createStructType(fields);
  }

  /**
   * The frames that have a time, in the layout that {@link TrackingIterator} reads, with their
   * {@link #SEQUENCE} and {@link #DIGEST}.
   */
  public Dataset<Row> frames(Dataset<Row> estimates) {
    List<Column> read = new ArrayList<>();
    Stream.concat(shown.stream(), groups.stream())
        .forEach(field -> read.add(Names.column(field.name())));
    Stream.of(List.of("power_db", evidence), coordinates().toList(), truth)
        .flatMap(List::stream)
        .forEach(
            name -> read.add(FrameColumn.readList(estimates.schema(), name).cast("array<double>")));
    List<Column> columns =
        new ArrayList<>(
            List.of(
                sequence(by).as(SEQUENCE), seconds(time.name()).as(TIME), hash(read).as(DIGEST)));
    IntStream.range(0, read.size()).forEach(i -> columns.add(read.get(i).as("_" + i)));
    return estimates
        .select(columns.toArray(Column[]::new))
        .where(functions.abs(col(TIME)).lt(Double.MAX_VALUE));
  }

  /**
   * From such frames, the columns of {@link #tracks} and then of the {@link #ledger}. A row has one
   * or the other.
   */
  public Dataset<Row> follow(Dataset<Row> frames, int partitions) {
    List<Column> order = new ArrayList<>(List.of(col(SEQUENCE)));
    if (filesFollow) {
      order.add(col("_" + shownAt(EstimateColumns.SOURCE_FILE)));
    }
    order.add(col(TIME));
    Stream.of(EstimateColumns.SOURCE_FILE, EstimateColumns.SOURCE_ROW, "id")
        .mapToInt(this::shownAt)
        .filter(index -> index >= 0)
        .forEach(index -> order.add(col("_" + index)));
    TrackingIterator.Layout layout =
        new TrackingIterator.Layout(
            space,
            shown.size(),
            groups.size(),
            truth.size(),
            filesFollow ? shownAt(EstimateColumns.SOURCE_FILE) : -1);
    MapPartitionsFunction<Row, Row> follow = rows -> new TrackingIterator(layout, rows);
    return frames
        .repartition(partitions, col(SEQUENCE))
        .sortWithinPartitions(order.toArray(Column[]::new))
        .mapPartitions(
            follow,
            FrameRows.encoder(
                frames,
                DataTypes.createStructType(
                    ArrayUtils.addAll(tracks().fields(), ledger().fields()))));
  }

  /** The {@link #SEQUENCE} of a row of the tracks. */
  public Column sequenceOfTracks() {
    return sequence(Arrays.asList(tracks().fieldNames()).subList(0, by.size()));
  }

  /** The time of a row of the tracks, as a number. */
  public Column timeOfTracks() {
    return seconds(tracks().fieldNames()[shown.indexOf(time)]);
  }

  private Stream<String> coordinates() {
    return space.names().stream().flatMap(names -> Stream.of(names.value(), names.deviation()));
  }

  /** A time without a zone counts from its own epoch, as the session's may skip an hour. */
  private Column seconds(String name) {
    DataType local = DataTypes.TimestampNTZType;
    return (time.dataType() instanceof NumericType
                || time.dataType().equals(DataTypes.TimestampType)
            ? Names.column(name)
            : Names.column(name)
                .cast(local)
                .minus(lit("1970-01-01").cast(local))
                .cast("decimal(24, 6)"))
        .cast(DataTypes.DoubleType);
  }

  private int shownAt(String name) {
    return IntStream.range(0, shown.size())
        .filter(i -> shown.get(i).name().equalsIgnoreCase(name))
        .findFirst()
        .orElse(-1);
  }

  private static Column sequence(List<String> names) {
    return hash(names.stream().map(Names::column).toList());
  }

  /** Spark's hash skips a null, so each value comes with a flag. */
  private static Column hash(List<Column> values) {
    return functions.xxhash64(
        Stream.concat(
                Stream.of(lit(0)),
                values.stream().flatMap(value -> Stream.of(value.isNull(), value)))
            .toArray(Column[]::new));
  }

  private static StructField required(
      StructType estimates, String key, String name, String kind, Predicate<DataType> suits) {
    StructField field =
        Names.find(estimates, name)
            .orElseThrow(
                () ->
                    new UsageException(
                        "tracks."
                            + key
                            + ": the frames have no column "
                            + name
                            + ". "
                            + Spelling.suggest(
                                name,
                                Arrays.stream(estimates.fields())
                                    .filter(other -> suits.test(other.dataType()))
                                    .map(StructField::name)
                                    .toList())));
    if (!suits.test(field.dataType())) {
      throw new UsageException(
          "tracks."
              + key
              + ": the column "
              + name
              + " holds "
              + field.dataType().simpleString()
              + ", expected a "
              + kind);
    }
    return field;
  }

  private static StructField field(String name, DataType type) {
    return DataTypes.createStructField(name, type, true);
  }
}

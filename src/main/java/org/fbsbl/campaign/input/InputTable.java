package org.fbsbl.campaign.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.Spelling;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Recipe;
import org.fbsbl.parquet.WriterNotes;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.FrameLayout;
import org.fbsbl.spark.Names;

/**
 * A campaign's input files, which may differ in their columns. Each is read with the same carried
 * columns, so that all estimates share one schema.
 */
public final class InputTable {
  /** The name of a frame's file, until the user's own columns are out of the way. */
  public static final String FILE = "__fbsbl_file";

  private final List<InputFile> files;
  private final Map<FileGroup.Key, FileGroup> groups = new LinkedHashMap<>();

  /** By the input's name in lower case: the column as the estimates have it. */
  private final Map<String, StructField> carried = new LinkedHashMap<>();

  /** The frame columns in which some file holds a number. */
  private final Set<FrameColumn> filled = new HashSet<>();

  /** For each column of durations, the finest unit that any file has, in ticks to the second. */
  private final Map<String, Long> ticksPerSecond = new TreeMap<>();

  private final Set<Path> verified = ConcurrentHashMap.newKeySet();

  /** Throws {@link UsageException} unless the model can read every file. */
  public InputTable(SparkSession spark, List<InputFile> files, Recipe recipe) {
    this.files = files;
    List<StructType> schemas = new ArrayList<>();
    Refusals refusals = new Refusals();
    for (InputFile file : files) {
      if (spark.sparkContext().isLocal()) {
        file.requireRoomIn(Runtime.getRuntime().maxMemory());
      }
      filled.addAll(file.contents().filled());
      file.contents()
          .notes()
          .ticksPerSecond()
          .forEach((name, ticks) -> ticksPerSecond.merge(name, ticks, Math::max));
      if (!groups.containsKey(FileGroup.Key.of(file))) {
        refusals.attempt(file.path(), () -> addGroup(spark, file, recipe)).ifPresent(schemas::add);
      }
    }
    refusals.throwIfAny();
    List<String> taken = new ArrayList<>(EstimateColumns.reserved(recipe.model()));
    taken.addAll(EstimateColumns.SOURCE);
    List<String> names =
        schemas.stream().flatMap(schema -> Arrays.stream(schema.fieldNames())).toList();
    DataType id =
        schemas.stream()
            .map(
                schema ->
                    Names.find(schema, "id")
                        .map(StructField::dataType)
                        .orElse(DataTypes.StringType))
            .reduce(
                (a, b) ->
                    a.equals(b) || !CommonType.of(a, b).equals(DataTypes.DoubleType)
                        ? CommonType.of(a, b)
                        : DataTypes.StringType)
            .orElseThrow();
    carry("id", "id", id);
    schemas.stream()
        .flatMap(schema -> Arrays.stream(schema.fields()))
        .filter(field -> !FrameColumn.isBulk(field.name()))
        .forEach(
            field ->
                carry(
                    field.name(),
                    FrameLayout.carriedName(field.name(), names, taken),
                    field.dataType()));
  }

  public List<InputFile> files() {
    return files;
  }

  public long frames() {
    return files.stream().mapToLong(file -> file.frames()).sum();
  }

  /** The columns that go from the input to the estimates, the id first. */
  public List<StructField> carried() {
    return List.copyOf(carried.values());
  }

  /** Each carried column's type, as a step records it. */
  public Map<String, String> columns() {
    Map<String, String> types = new TreeMap<>();
    carried.values().forEach(field -> types.put(field.name(), field.dataType().json()));
    return types;
  }

  /** The columns whose values in a file are not those that it stores, each with its factor. */
  public Map<String, Long> derived(InputFile file) {
    WriterNotes notes = file.contents().notes();
    Map<String, Long> factors = unitFactors(notes.ticksPerSecond());
    notes.counters().forEach((name, counter) -> factors.put(name, counter.step()));
    return factors;
  }

  public List<String> warnings() {
    return files.stream()
        .flatMap(file -> unitFactors(file.contents().notes().ticksPerSecond()).keySet().stream())
        .distinct()
        .map(
            name ->
                String.format(
                    Locale.ROOT,
                    "the durations in %s have different units, and are all given in the finest:"
                        + " %,d to the second",
                    name,
                    ticksPerSecond.get(name)))
        .toList();
  }

  private Map<String, Long> unitFactors(Map<String, Long> units) {
    Map<String, Long> factors = new TreeMap<>();
    units.forEach(
        (name, ticks) -> factors.put(name, ticksPerSecond.getOrDefault(name, ticks) / ticks));
    factors.values().removeIf(factor -> factor == 1);
    return factors;
  }

  /** Whether results with such columns can be cast to the present ones without loss. */
  public boolean widens(Map<String, String> earlier) {
    return carried.values().stream()
        .allMatch(
            field -> {
              String type = earlier.get(field.name());
              return type == null
                  || CommonType.of(DataType.fromJson(type), field.dataType())
                      .catalogString()
                      .equals(field.dataType().catalogString());
            });
  }

  /** What some columns of the input are called among the estimates. */
  public List<String> carriedNames(List<String> names) {
    return names.stream().map(this::carriedName).distinct().toList();
  }

  private String carriedName(String name) {
    StructField field = carried.get(name.toLowerCase(Locale.ROOT));
    if (field == null && name.equalsIgnoreCase(EstimateColumns.SOURCE_FILE)) {
      return EstimateColumns.SOURCE_FILE;
    }
    if (field == null) {
      throw new UsageException(
          "summary.group_by: the input has no column "
              + name
              + " to group by. "
              + Spelling.suggest(name, carried.keySet()));
    }
    return field.name();
  }

  /**
   * Some rows of some files, chosen by {@link #FILE} and {@link InputKind#ROW}: one DataFrame for
   * each group.
   */
  public List<Dataset<Row>> read(List<InputFile> chosen, Column rows) {
    chosen.parallelStream()
        .map(InputFile::path)
        .filter(path -> !verified.contains(path))
        .forEach(
            path -> {
              Storage.verify(path);
              verified.add(path);
            });
    List<Dataset<Row>> parts = new ArrayList<>();
    groups.forEach(
        (key, group) -> {
          List<InputFile> members =
              chosen.stream().filter(file -> FileGroup.Key.of(file).equals(key)).toList();
          if (!members.isEmpty()) {
            parts.add(conform(group.read(members, rows), unitFactors(key.units())));
          }
        });
    return parts;
  }

  private StructType addGroup(SparkSession spark, InputFile file, Recipe recipe)
      throws IOException {
    FileGroup group = new FileGroup(spark, file);
    StructType schema = group.schema();
    FrameLayout.check(schema, recipe);
    groups.put(FileGroup.Key.of(file), group);
    return schema;
  }

  private void carry(String inputName, String name, DataType type) {
    carried.merge(
        inputName.toLowerCase(Locale.ROOT),
        DataTypes.createStructField(name, type, true),
        (first, next) ->
            DataTypes.createStructField(first.name(), CommonType.of(first.dataType(), type), true));
  }

  /** Such a column belongs to real data, whereas a null among numbers is a loss. */
  private boolean isBlankImaginaryPart(String name) {
    return FrameColumn.named(name)
        .filter(column -> column.isImaginary() && !filled.contains(column))
        .isPresent();
  }

  private Dataset<Row> conform(Dataset<Row> raw, Map<String, Long> factors) {
    List<Column> columns = new ArrayList<>();
    carried.forEach(
        (inputName, field) -> {
          Column absent =
              inputName.equals("id")
                  ? functions.concat_ws("#", col(FILE), col(InputKind.ROW).cast("string"))
                  : lit(null);
          Column value =
              Names.find(raw.schema(), inputName)
                  .map(found -> Names.column(found.name()))
                  .orElse(absent);
          Long factor = factors.get(inputName);
          columns.add(
              (factor == null ? value : value.multiply(factor))
                  .cast(field.dataType())
                  .as(field.name()));
        });
    columns.add(col(FILE).as(EstimateColumns.SOURCE_FILE));
    columns.add(col(InputKind.ROW).as(EstimateColumns.SOURCE_ROW));
    Arrays.stream(raw.columns())
        .filter(name -> FrameColumn.isBulk(name) && !isBlankImaginaryPart(name))
        .map(Names::column)
        .forEach(columns::add);
    return raw.select(columns.toArray(Column[]::new));
  }
}

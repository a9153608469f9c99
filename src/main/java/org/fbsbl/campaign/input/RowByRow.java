package org.fbsbl.campaign.input;

import static org.apache.spark.sql.functions.col;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.UsageException;
import org.fbsbl.spark.InternalRows;
import org.fbsbl.spark.Names;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@link FrameFile}s. Only the rows' numbers are dealt out to the tasks, each of which then
 * reads its own frames, so no samples are shuffled.
 *
 * @param columns of a frame's cells
 * @param frames how many a file has
 * @param longestRun the most rows that are dealt out together, as neighbours are cheaper to read
 */
record RowByRow(
    SparkSession spark,
    StructType columns,
    FrameFile.Opener opener,
    ToLongFunction<Path> frames,
    int longestRun)
    implements InputKind.Reader {
  /** For longestRun: each file goes to one task, if there are files enough to fill the tasks. */
  static final int WHOLE_FILES = Integer.MAX_VALUE;

  private static final int TASKS_PER_CORE = 4;

  /** The most rows that are listed in one array. */
  private static final long PIECE = 1 << 16;

  @Override
  public Dataset<Row> read(
      Map<Path, Long> lengths, UnaryOperator<Dataset<Row>> choose, int mostTasks) {
    List<Row> pieces =
        lengths.keySet().stream()
            .flatMap(
                file ->
                    LongStream.iterate(
                            0, first -> first < frames.applyAsLong(file), first -> first + PIECE)
                        .mapToObj(
                            first ->
                                RowFactory.create(
                                    file.toUri().toString(),
                                    first,
                                    Math.min(first + PIECE, frames.applyAsLong(file)) - 1)))
            .toList();
    StructType piece =
        new StructType()
            .add(InputKind.FILE_URI, DataTypes.StringType)
            .add("first", DataTypes.LongType)
            .add("last", DataTypes.LongType);
    long all = lengths.keySet().stream().mapToLong(frames).sum();
    int tasks =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(all, mostTasks),
                    (long) TASKS_PER_CORE * spark.sparkContext().defaultParallelism()));
    long run =
        longestRun == WHOLE_FILES && lengths.size() >= tasks
            ? longestRun
            : Math.max(1, Math.min(longestRun, all / tasks / TASKS_PER_CORE));
    Dataset<Row> small =
        choose
            .apply(
                spark
                    .createDataFrame(pieces, piece)
                    .select(
                        functions
                            .explode(functions.sequence(col("first"), col("last")))
                            .as(InputKind.ROW),
                        col(InputKind.FILE_URI)))
            .repartition(
                tasks, col(InputKind.FILE_URI), functions.floor(col(InputKind.ROW).divide(run)))
            .sortWithinPartitions(InputKind.FILE_URI, InputKind.ROW);
    List<StructField> added =
        Arrays.stream(columns.fields())
            .filter(field -> Names.find(small.schema(), field.name()).isEmpty())
            .toList();
    int[] kept = added.stream().mapToInt(field -> columns.fieldIndex(field.name())).toArray();
    FrameFile.Opener plain = opener; // A closure must not hold this object.
    return AddedColumns.to(
        small,
        added,
        InternalRows.in(spark)
            .orElseThrow(() -> new UsageException("this version of Spark cannot read such files")),
        Integer.MAX_VALUE,
        (hadoop, path) -> rowsOf(plain.open(hadoop, path), kept));
  }

  private static AddedColumns.Rows rowsOf(FrameFile file, int[] kept) {
    return new AddedColumns.Rows(
        row -> {
          @Nullable Object[] cells = file.cells(row);
          return InternalRows.row(Arrays.stream(kept).mapToObj(i -> cells[i]).toArray());
        },
        file);
  }
}

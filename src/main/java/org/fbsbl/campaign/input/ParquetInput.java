package org.fbsbl.campaign.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.config.Storage;
import org.fbsbl.job.InputForm;
import org.fbsbl.parquet.ListColumn;
import org.fbsbl.parquet.ParquetFile;
import org.fbsbl.parquet.StoredSchema;
import org.fbsbl.spark.FallbackScan;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.InternalRows;
import org.fbsbl.spark.Names;

/** Frame tables in Parquet. */
public final class ParquetInput implements InputKind {

  /**
   * DuckDB pads its runs to this, and Spark's vectorized reader refuses one longer than its page.
   */
  private static final int PADDED_RUN = 256;

  private static final long SMALL_CHUNK_BYTES = 32 << 20;

  /** The parts are {@link ParquetFile}'s. */
  private record Form(MessageType schema, MessageType shownSchema, boolean suitsSpark) {}

  @Override
  public InputForm form() {
    return InputForm.TABLE;
  }

  @Override
  public boolean claims(FileSystem fileSystem, Path file) throws IOException {
    return InputForm.isTable(fileSystem, file);
  }

  @Override
  public String nothingFound() {
    return "no Parquet file";
  }

  @Override
  public InputFile describe(Storage storage, FileStatus file, String name) throws IOException {
    return new InputFile(
        file.getPath(),
        name,
        file.getLen(),
        file.getModificationTime(),
        this,
        inspect(storage, file),
        List.of());
  }

  private static Contents inspect(Storage storage, FileStatus status) throws IOException {
    try (ParquetFile file = new ParquetFile(storage.configuration(), status)) {
      long rowBytes = 1;
      for (BlockMetaData group : file.groups()) {
        long values =
            group.getColumns().stream().mapToLong(ColumnChunkMetaData::getValueCount).sum();
        long bytes = Math.max(Double.BYTES * values, group.getTotalByteSize());
        rowBytes = Math.max(rowBytes, bytes / Math.max(1, group.getRowCount()));
      }
      return new Contents(
          new Form(file.schema(), file.shownSchema(), file.suitsSpark()),
          file.rows(),
          rowBytes,
          rowBytes + heldBytes(file),
          !file.writer().startsWith("DuckDB")
              || file.groups().stream().allMatch(group -> group.getRowCount() >= PADDED_RUN),
          filled(file),
          file.notes());
    }
  }

  @Override
  public Reader reader(SparkSession spark, Path example, Object form) throws IOException {
    return new FormReader(spark, (Form) form, StoredSchema.of(spark, example));
  }

  private record FormReader(SparkSession spark, Form form, StructType stored) implements Reader {
    @Override
    public Dataset<Row> read(
        Map<Path, Long> lengths, UnaryOperator<Dataset<Row>> choose, int mostTasks) {
      Optional<InternalRows> internal = InternalRows.in(spark);
      List<ListColumn> streamed =
          internal.isPresent() ? StreamedLists.in(form.schema()) : List.of();
      StructType wanted =
          new StructType(
              Arrays.stream(stored.fields())
                  .filter(
                      field ->
                          streamed.stream().noneMatch(list -> list.name().equals(field.name())))
                  .toArray(StructField[]::new));
      Column[] columns =
          Stream.concat(
                  Arrays.stream(wanted.fields()).map(field -> restoreTime(field).as(field.name())),
                  Stream.of(col(ROW), col(FILE_URI)))
              .toArray(Column[]::new);
      Dataset<Row> small = choose.apply(open(lengths, wanted).select(columns));
      return streamed.isEmpty()
          ? small
          : StreamedLists.addTo(small, streamed, internal.orElseThrow(), mostTasks);
    }

    private Dataset<Row> open(Map<Path, Long> lengths, StructType wanted) {
      if (!form.suitsSpark()) {
        return FallbackScan.read(spark, lengths, wanted);
      }
      // recursiveFileLookup turns off Spark's partition columns, which would make 7 of 007.
      return spark
          .read()
          .schema(stored)
          .option("recursiveFileLookup", true)
          .parquet(lengths.keySet().stream().map(Storage::literal).toArray(String[]::new))
          .select(
              col("*"),
              col("_metadata.row_index").as(ROW),
              col("_metadata.file_path").as(FILE_URI));
    }

    /** Spark reads a nanosecond timestamp only as a long, and keeps times to the microsecond. */
    private Column restoreTime(StructField field) {
      Column column = Names.column(field.name());
      Type type = form.schema().getType(field.name());
      if (field.dataType().equals(DataTypes.LongType)
          && type.getLogicalTypeAnnotation()
              instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
        Column instant =
            functions.timestamp_micros(functions.call_function("div", column, lit(1000L)));
        return time.isAdjustedToUTC() ? instant : instant.cast(DataTypes.TimestampNTZType);
      }
      return column;
    }
  }

  /** A null list counts as one value, and statistics are optional. */
  private static Set<FrameColumn> filled(ParquetFile file) {
    Set<FrameColumn> filled = new HashSet<>();
    for (BlockMetaData group : file.groups()) {
      for (ColumnChunkMetaData chunk : group.getColumns()) {
        if (chunk.getValueCount() > group.getRowCount()
            || chunk.getStatistics().hasNonNullValue()) {
          FrameColumn.named(chunk.getPath().toArray()[0]).ifPresent(filled::add);
        }
      }
    }
    return filled;
  }

  /**
   * Spark holds its columns of a group whole. Of the streamed ones, a page is held while another
   * unpacks.
   */
  private static long heldBytes(ParquetFile file) throws IOException {
    BlockMetaData group =
        file.groups().stream()
            .max(Comparator.comparingLong(BlockMetaData::getTotalByteSize))
            .orElse(null);
    if (group == null) {
      return 0;
    }
    long held = group.getCompressedSize();
    long largestPage = 0;
    for (ListColumn column : StreamedLists.in(file.schema())) {
      ColumnChunkMetaData chunk = column.chunkIn(group);
      // A small chunk's own size will do for its first page's, and spares a read.
      long page =
          chunk.getTotalUncompressedSize() <= SMALL_CHUNK_BYTES
              ? chunk.getTotalUncompressedSize()
              : file.firstDataPage(chunk).getUncompressed_page_size();
      held += page - chunk.getTotalSize();
      largestPage = Math.max(largestPage, page);
    }
    return held + largestPage;
  }
}

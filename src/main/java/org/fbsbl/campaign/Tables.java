package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;
import org.fbsbl.parquet.StoredSchema;

/** Reads and writes the Parquet tables of an output folder. */
public final class Tables {
  public static final String ESTIMATES = "estimates";
  public static final String REJECTS = "rejects";
  public static final String SUMMARY = "summary";

  /** The columns that say where a frame came from. */
  public static final String SOURCE_FILE = "source_file";

  public static final String SOURCE_ROW = "source_row";

  static final List<String> SOURCE = List.of(SOURCE_FILE, SOURCE_ROW);

  private static final long DRIVER_PARTITION_BYTES = 32 << 20;

  private Tables() {}

  /** Every file below a folder. They have the same columns. */
  public static Dataset<Row> read(SparkSession spark, Path folder) {
    try {
      Path example =
          example(folder.getFileSystem(spark.sparkContext().hadoopConfiguration()), folder);
      return spark
          .read()
          .schema(StoredSchema.of(spark, example))
          .option("recursiveFileLookup", true)
          .parquet(Storage.literal(folder));
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("cannot read " + Storage.show(folder) + ": " + Causes.describe(e)));
    }
  }

  /** The names of a table's columns. */
  static List<String> columns(FileSystem fileSystem, Path folder) throws IOException {
    FileStatus file = fileSystem.getFileStatus(example(fileSystem, folder));
    return Footer.read(new Storage(fileSystem.getConf()), file).schema().getFields().stream()
        .map(Type::getName)
        .toList();
  }

  private static Path example(FileSystem fileSystem, Path folder) throws IOException {
    return anyFile(fileSystem, folder)
        .orElseThrow(() -> new IOException(Storage.show(folder) + " holds no Parquet file"));
  }

  private static Optional<Path> anyFile(FileSystem fileSystem, Path folder) throws IOException {
    for (FileStatus entry : fileSystem.listStatus(folder, path -> !InputListing.isHidden(path))) {
      Optional<Path> file =
          entry.isFile() ? Optional.of(entry.getPath()) : anyFile(fileSystem, entry.getPath());
      if (file.isPresent()) {
        return file;
      }
    }
    return Optional.empty();
  }

  /** A complete run's estimates, sorted as its input is. */
  public static Dataset<Row> estimatesInOrder(SparkSession spark, Storage storage, Path output)
      throws IOException {
    Path record = new Path(output, RunRecord.FILE);
    if (!storage.fileSystem(record).exists(record)
        || RunRecord.read(storage.fileSystem(record), record)
            .filter(RunRecord::isComplete)
            .isEmpty()) {
      throw new UsageException(
          Storage.show(output) + " has no run.json of a complete run; run its job first");
    }
    List<Footer> footers =
        new InputListing(storage, new Path(output, ESTIMATES))
            .files().stream().map(InputFile::footer).toList();
    Sessions.prepareReader(spark, footers);
    // The driver takes one partition at a time.
    long bytes = footers.stream().mapToLong(Footer::decodedBytes).sum();
    Column[] order = {col(Tables.SOURCE_FILE), col(Tables.SOURCE_ROW)};
    return read(spark, new Path(output, ESTIMATES))
        .repartitionByRange((int) (bytes / DRIVER_PARTITION_BYTES + 1), order)
        .sortWithinPartitions(order);
  }

  /** Writes a new folder. Row groups stay small, and large rows are noticed early. */
  public static void write(Dataset<Row> table, Path folder) {
    table
        .write()
        .option("parquet.enable.dictionary", false) // Hashing random doubles only costs time.
        .option("parquet.block.size", 32 << 20)
        .option("parquet.page.size.row.check.min", 1)
        .option("parquet.page.size.row.check.max", 100)
        .option("mapreduce.fileoutputcommitter.algorithm.version", 1)
        .option("mapreduce.fileoutputcommitter.marksuccessfuljobs", false)
        .parquet(folder.toString());
  }

  /** The rows of all Parquet files in a folder. */
  public static long rows(Storage storage, Path folder) throws IOException {
    return new InputListing(storage, folder)
        .files().stream().mapToLong(file -> file.footer().rows()).sum();
  }
}

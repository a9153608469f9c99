package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;

/** Reads and writes the Parquet tables of an output folder. */
public final class Tables {
  public static final String ESTIMATES = "estimates";
  public static final String REJECTS = "rejects";
  public static final String SUMMARY = "summary";

  private static final long DRIVER_PARTITION_BYTES = 32 << 20;
  private static final long READER_BATCH_BYTES = 4 << 20;

  private Tables() {}

  /** A session of its own, so that these settings leave the caller's alone. */
  public static SparkSession session(SparkSession parent) {
    SparkSession spark = parent.newSession();
    spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    spark.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInRead", "CORRECTED");
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
    spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    spark.conf().set("spark.sql.caseSensitive", false);
    // Parquet 1.13 grows a Snappy page by one buffer at a time, and copies it each time. With the
    // usual
    // 64 kB that takes a minute on DuckDB's pages of 100 MB.
    spark.conf().set("io.file.buffer.size", 2 << 20);
    return spark;
  }

  /**
   * Sets the reader up for some files. Left alone, its batches are 4,096 rows whatever their size.
   */
  static void prepareReader(SparkSession spark, List<Footer> footers) {
    long rowBytes = footers.stream().mapToLong(Footer::rowBytes).max().orElse(1);
    spark
        .conf()
        .set(
            "spark.sql.parquet.columnarReaderBatchSize",
            Math.max(1, Math.min(4096, READER_BATCH_BYTES / rowBytes)));
    spark
        .conf()
        .set(
            "spark.sql.parquet.enableVectorizedReader",
            footers.stream().noneMatch(Footer::overlongRuns));
  }

  /** Every file below a folder. */
  public static Dataset<Row> read(SparkSession spark, Path folder) {
    return spark.read().option("recursiveFileLookup", true).parquet(Storage.literal(folder));
  }

  /** A complete run's estimates, sorted as its input is. */
  public static Dataset<Row> estimatesInOrder(SparkSession spark, Storage storage, Path output)
      throws IOException {
    Path record = new Path(output, OutputFolder.RECORD);
    if (!storage.fileSystem(record).exists(record)
        || !RunRecord.read(storage.fileSystem(record), record).isComplete()) {
      throw new UsageException(
          Storage.show(output) + " has no run.json of a complete run; run its job first");
    }
    List<Footer> footers =
        new InputListing(storage, new Path(output, ESTIMATES))
            .files().stream().map(InputFile::footer).toList();
    prepareReader(spark, footers);
    // The driver takes one partition at a time.
    long bytes = footers.stream().mapToLong(footer -> footer.rows() * footer.rowBytes()).sum();
    Column[] order = {col(FileGroup.FILE), col(FileGroup.ROW)};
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

package org.fbsbl.campaign;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.job.DataFiles;
import org.fbsbl.job.Storage;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.spark.DictionaryTable;

/** Reads and writes the Parquet tables of an output folder. */
public final class Tables {
  public static final String ESTIMATES = "estimates";
  public static final String REJECTS = "rejects";
  public static final String SUMMARY = "summary";

  private static final long READER_BATCH_BYTES = 4 << 20;
  private static final String VECTORIZED_READER = "spark.sql.parquet.enableVectorizedReader";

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
    spark.conf().set(VECTORIZED_READER, footers.stream().noneMatch(Footer::overlongRuns));
  }

  /** Every file below some folders. */
  public static Dataset<Row> read(SparkSession spark, Path... folders) {
    return spark
        .read()
        .option("recursiveFileLookup", true)
        .parquet(Arrays.stream(folders).map(InputListing::literal).toArray(String[]::new));
  }

  /** Reads the files that a job names, tables of dictionaries among them. */
  public static DataFiles dataFiles(SparkSession spark, Storage storage) {
    return new DataFiles(storage, table -> dictionaries(spark, storage, table));
  }

  private static Map<String, Matrix> dictionaries(SparkSession spark, Storage storage, Path table) {
    try {
      spark.conf().set(VECTORIZED_READER, false); // A row at a time.
      return DictionaryTable.read(
          read(
              spark,
              new InputListing(storage, table)
                  .files().stream().map(InputFile::path).toArray(Path[]::new)));
    } catch (Exception e) { // Spark throws its checked exceptions undeclared.
      throw Storage.unreadable(table, e);
    }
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

  static long rows(Storage storage, Path folder) throws IOException {
    return new InputListing(storage, folder)
        .files().stream().mapToLong(file -> file.footer().rows()).sum();
  }
}

package org.fbsbl.campaign;

import java.util.List;
import java.util.Map;
import org.apache.parquet.hadoop.ParquetInputFormat;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.input.InputFile;

/** The Spark settings that a campaign runs under. */
public final class Sessions {

  private static final long READER_BATCH_BYTES = 4 << 20;
  private static final long FEW_FRAMES = 2000;
  private static final long FEW_BYTES = 16 << 20;
  private static final Map<String, String> INTERPRETED =
      Map.of(
          "spark.sql.adaptive.enabled", "false",
          "spark.sql.codegen.wholeStage", "false",
          "spark.sql.codegen.factoryMode", "NO_CODEGEN");

  private Sessions() {}

  /** A session of its own, so that these settings leave the caller's alone. */
  public static SparkSession derive(SparkSession parent) {
    SparkSession spark = parent.newSession();
    spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    spark.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInRead", "CORRECTED");

    spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    spark.conf().set("spark.sql.caseSensitive", false);
    spark.conf().set(ParquetOutputFormat.PAGE_WRITE_CHECKSUM_ENABLED, true);
    spark.conf().set(ParquetInputFormat.PAGE_VERIFY_CHECKSUM_ENABLED, true);
    spark.conf().set("spark.sql.files.ignoreCorruptFiles", false);
    // Parquet 1.13 unpacks a Snappy or LZ4 page one such buffer at a time, in quadratic time.
    spark.conf().set("io.file.buffer.size", 1 << 20);

    return spark;
  }

  /** On one machine, Spark interprets a few frames' queries sooner than it can compile them. */
  static void interpretIfSmall(SparkSession spark, List<InputFile> files) {
    boolean few =
        spark.sparkContext().isLocal()
            && files.stream().mapToLong(InputFile::frames).sum() <= FEW_FRAMES
            && files.stream().mapToLong(file -> file.contents().decodedBytes()).sum() <= FEW_BYTES;
    INTERPRETED.forEach(
        (key, value) -> {
          if (spark.sparkContext().getConf().contains(key)) {
            return; // The user's choice stands.
          }
          if (few) {
            spark.conf().set(key, value);
          } else {
            spark.conf().unset(key);
          }
        });
  }

  /**
   * Sets the reader up for some files. Left alone, its batches are 4,096 rows whatever their size.
   */
  public static void prepareReader(SparkSession spark, List<InputFile> files) {
    long rowBytes = files.stream().mapToLong(file -> file.contents().frameBytes()).max().orElse(1);
    long batch = Math.max(1, Math.min(4096, READER_BATCH_BYTES / rowBytes));
    boolean vectorized = files.stream().allMatch(file -> file.contents().batched());
    spark.conf().set("spark.sql.parquet.columnarReaderBatchSize", batch);
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", vectorized);
  }
}

package org.fbsbl.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Sessions;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Starts Spark: as spark-submit set it up, or else embedded on this machine. */
final class SparkOptions {
  private static final String LOG_CONFIGURATION = "log4j2.configurationFile";

  /** Headers, footers and frames are read where they lie, so that no more is downloaded. */
  private static final Map<String, String> S3_READS =
      Map.of(
          "spark.hadoop.fs.s3a.input.stream.type", "classic",
          "spark.hadoop.fs.s3a.experimental.input.fadvise", "random",
          "spark.hadoop.fs.s3a.readahead.range", "4096");

  private static @Nullable SparkSession started;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master. Default: spark-submit's, or local[*].")
  private @Nullable String master;

  @Option(names = "--conf", paramLabel = "key=value", description = "A Spark setting.")
  private Map<String, String> settings = new LinkedHashMap<>();

  /** Whether bin/fbsbl started this JVM. */
  static boolean isEmbedded() {
    return Boolean.getBoolean("fbsbl.embedded");
  }

  static void quietenIfEmbedded() {
    if (isEmbedded() && System.getProperty(LOG_CONFIGURATION) == null) {
      System.setProperty(LOG_CONFIGURATION, "classpath:org/fbsbl/cli/quiet-log4j2.properties");
    }
  }

  static SparkOptions oneCore() {
    SparkOptions options = new SparkOptions();
    options.master = "local[1]";
    return options;
  }

  static void stop() {
    if (started != null) {
      started.stop();
    }
  }

  SparkSession start() throws IOException {
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.app.name", "fbsbl")
            .setIfMissing("spark.master", "local[*]");
    S3_READS.forEach(conf::setIfMissing);
    settings.forEach(conf::set);
    if (master != null) {
      conf.setMaster(master);
    }
    if (conf.get("spark.master").startsWith("local")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
      conf.setIfMissing("spark.shuffle.compress", "false"); // Noisy samples do not shrink.
      conf.setIfMissing(
          "spark.sql.shuffle.partitions",
          String.valueOf(2 * Runtime.getRuntime().availableProcessors()));
    }
    if (isEmbedded()) {
      if (!conf.get("spark.master").matches("local(\\[(\\*|[1-9]\\d*)(, *\\d+)?])?|spark://.+")) {
        throw new UsageException(
            "--master "
                + conf.get("spark.master")
                + ": expected local[N] or spark://HOST:PORT; other clusters need spark-submit");
      }
      conf.setIfMissing("spark.ui.enabled", "false");
      if (conf.get("spark.master").startsWith("spark:")) {
        conf.setJars(JavaSparkContext.jarOfClass(Main.class));
      }
    }
    SparkSession session = SparkSession.builder().config(conf).getOrCreate();
    remember(session);

    return Sessions.derive(session);
  }

  static Storage storageOf(SparkSession spark) throws IOException {
    return Storage.withoutChecksums(spark.sparkContext().hadoopConfiguration());
  }

  private static void remember(SparkSession session) {
    started = session;
  }
}

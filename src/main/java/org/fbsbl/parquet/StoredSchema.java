package org.fbsbl.parquet;

import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.Footer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.types.StructType;

/** The columns that Spark would infer for a file, without the job that it would run for that. */
public final class StoredSchema {
  private StoredSchema() {}

  public static StructType of(SparkSession spark, Path path) throws IOException {
    try (ParquetFile file = new ParquetFile(spark.sparkContext().hadoopConfiguration(), path)) {
      return ParquetFileFormat.readSchemaFromFooter(
          new Footer(path, file.metadata().shown()),
          new ParquetToSparkSchemaConverter(spark.sessionState().conf()));
    }
  }
}

package org.fbsbl.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Saves a pipeline to a folder, or loads the one that is there, and prints what it finds in the
 * first sample frame.
 */
public final class PipelineProgram {
  private PipelineProgram() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      Dataset<Row> frames =
          spark.read().parquet("sample-data/linear/frames-00000.parquet").where("id = 0");
      if (!Files.exists(Path.of(args[0]))) {
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  FbsblTransformer.fromJob(
                      "model: {type: linear, block_size: 5, dictionary:"
                          + " sample-data/linear/dictionary.npy}")
                })
            .fit(frames)
            .save(args[0]);
      }
      Files.writeString(
          Path.of(args[1]),
          PipelineModel.load(args[0]).transform(frames).select("support").head().toString());
    }
  }
}

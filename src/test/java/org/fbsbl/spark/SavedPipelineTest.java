package org.fbsbl.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedPipelineTest {
  @TempDir Path folder;

  @Test
  void aPipelineIsSavedWithItsDictionary() throws IOException {
    Dataset<Row> frames =
        Cli.spark().read().parquet("sample-data/linear/frames-00000.parquet").limit(5);
    Path dictionary =
        Files.copy(Path.of("sample-data/linear/dictionary.npy"), folder.resolve("phi.npy"));
    FbsblTransformer solver =
        new FbsblTransformer()
            .setJob("model: {type: linear, block_size: 5, dictionary: '" + dictionary + "'}");
    new Pipeline()
        .setStages(new PipelineStage[] {solver})
        .fit(frames)
        .save(folder.resolve("saved").toString());
    List<Row> expected = solver.transform(frames).select("x_re").collectAsList();
    Files.delete(dictionary);
    PipelineModel loaded = PipelineModel.load(folder.resolve("saved").toString());
    assertThat(loaded.stages()[0].uid()).isEqualTo(solver.uid());
    assertThat(loaded.transform(frames).select("x_re").collectAsList()).isEqualTo(expected);
  }

  @Test
  void aCopyTakesAnotherJobAndKeepsTheGivenDictionary() {
    Cli.spark();
    FbsblTransformer solver = FbsblTransformer.fromJob("model: {type: linear}", DenseMatrix.eye(8));
    FbsblTransformer copy =
        solver.copy(new ParamMap().put(solver.job(), "model: {type: linear, block_size: 3}"));
    assertThat(solver.getJob()).isEqualTo("model: {type: linear}");
    assertThatThrownBy(() -> copy.transformSchema(new StructType().add("y_re", FrameRows.DOUBLES)))
        .hasMessageContaining("8 columns do not divide into blocks of 3");
  }
}

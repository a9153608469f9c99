package org.fbsbl.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.fbsbl.model.linear.GaussianScene;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.fbsbl.testing.Oracle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FbsblTransformerTest {
  @Test
  void vectorsAndAnMllibDictionaryWorkInAPipeline() {
    GaussianScene scene =
        new GaussianScene(
            GaussianScene.dictionary(30, 60, false, 1),
            3,
            GaussianScene.Weights.independent(2),
            30);
    Dataset<Row> frames =
        Cli.frames(scene, 0, 20)
            .withColumn("y_re", org.apache.spark.ml.functions.array_to_vector(col("y_re")));
    FbsblTransformer solver =
        FbsblTransformer.fromJob(
            "model: {type: linear, block_size: 3}",
            new DenseMatrix(30, 60, scene.phi().rowMajorRe(), true));

    Dataset<Row> estimates =
        new Pipeline().setStages(new PipelineStage[] {solver}).fit(frames).transform(frames);

    assertThat(estimates.schema()).isEqualTo(solver.transformSchema(frames.schema()));
    assertThat(Summaries.of(estimates).head().<Double>getAs("nmse_db"))
        .isCloseTo(Oracle.nmseDb(scene, 20), within(0.5));
    assertThatThrownBy(() -> solver.transformSchema(frames.drop("y_re").schema()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("y_re");
  }

  @Test
  void aStreamGivesWhatABatchGives(@TempDir Path folder) throws Exception {
    Dataset<Row> frames = Campaigns.frames(0, 20);
    Cli.save(frames, folder.resolve("frames/a.parquet"));
    FbsblTransformer solver = FbsblTransformer.fromJob(Campaigns.MODEL);
    Dataset<Row> stream =
        Cli.spark()
            .readStream()
            .schema(frames.schema())
            .parquet(folder.resolve("frames").toString());

    StreamingQuery query =
        solver
            .transform(stream)
            .writeStream()
            .trigger(Trigger.AvailableNow())
            .option("checkpointLocation", folder.resolve("state").toString())
            .start(folder.resolve("out").toString());
    query.awaitTermination();

    String[] shown = {"id", "transform(doa_deg, angle -> round(angle, 6))", "reject_reason"};
    assertThat(Cli.table(folder, "out").selectExpr(shown).collectAsList())
        .hasSize(20)
        .containsExactlyInAnyOrderElementsOf(
            solver.transform(frames).selectExpr(shown).collectAsList());
  }

  @Test
  void realFramesMayHaveAnImaginaryColumnOfNulls() {
    Dataset<Row> frames =
        Cli.spark()
            .sql("select array(9d, 0.1d, 0.2d, 0.1d) as y_re, cast(null as array<double>) as y_im");

    Row estimate =
        FbsblTransformer.fromJob(
                "model: {type: linear}", org.apache.spark.ml.linalg.Matrices.eye(4))
            .transform(frames)
            .head();

    assertThat(estimate.<Integer>getList(estimate.fieldIndex("support"))).containsExactly(0);
  }
}

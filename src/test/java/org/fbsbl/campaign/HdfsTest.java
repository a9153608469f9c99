package org.fbsbl.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fbsbl.campaign.fs.LeaseLock;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.testing.Campaigns;
import org.fbsbl.testing.Cli;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class HdfsTest {
  private static MiniDFSCluster cluster;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    cluster =
        new MiniDFSCluster.Builder(new Configuration(), folder.toFile()).numDataNodes(1).build();
  }

  @AfterAll
  static void stop() {
    cluster.shutdown();
  }

  @Test
  void aCampaignRunsFromAndToHdfs(@TempDir Path folder) throws IOException {
    Cli.save(Campaigns.frames(0, 20), folder.resolve("frames/a.parquet"));
    Cli.save(Matrix.vector(1, 1, 1, 1, 1, 1, 1, 1), folder.resolve("gains.npy"));
    Path job =
        Cli.job(
            folder, Campaigns.MODEL.replace("phase_sign", "calibration: gains.npy, phase_sign"));
    String remote = cluster.getURI() + "/campaign";
    FileUtil.copy(
        folder.toFile(),
        cluster.getFileSystem(),
        new org.apache.hadoop.fs.Path(remote),
        false,
        new Configuration());

    Cli.fbsbl("run", remote + "/job.yaml").succeeded();
    assertThat(Cli.fbsbl("run", remote + "/job.yaml").succeeded().out()).startsWith("Nothing new");
    Cli.fbsbl("run", remote + "/job.yaml", "--replace").succeeded();
    Cli.run(job).succeeded();

    Function<String, Dataset<Row>> table =
        name -> Cli.spark().read().parquet(remote + "/out/" + name);
    assertThat(
            Campaigns.contents(
                table.apply("estimates"), table.apply("rejects"), table.apply("summary")))
        .isEqualTo(Campaigns.contents(folder.resolve("out")));
  }

  @Test
  void aLiveLeaseHoldsAndADeadOneIsTakenOver() throws IOException {
    FileSystem hdfs = cluster.getFileSystem();
    org.apache.hadoop.fs.Path file =
        new org.apache.hadoop.fs.Path(cluster.getURI() + "/locks/" + RunLock.FILE);
    Duration beat = Duration.ofMillis(200);

    try (RunLock live = new LeaseLock(hdfs, file, beat)) {
      assertThatThrownBy(() -> new LeaseLock(hdfs, file, beat)).hasMessageContaining("another run");
      live.confirm();
    }
    try (RunLock silent = new LeaseLock(hdfs, file, Duration.ofHours(1));
        RunLock next = new LeaseLock(hdfs, file, beat)) {
      next.confirm();
      assertThatThrownBy(silent::confirm).hasMessageContaining("another run");
    }
    assertThat(hdfs.exists(file)).isFalse();
  }
}

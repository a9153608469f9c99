import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.spark.FbsblTransformer;
import org.fbsbl.spark.Summaries;

/** Solves the sample angles as a DataFrame. docs/api.md says how to run it. */
public final class SparkPipeline {
  private SparkPipeline() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .getOrCreate()) {
      spark.sparkContext().setLogLevel("WARN");
      Dataset<Row> frames = spark.read().parquet("sample-data/doa");
      FbsblTransformer solver =
          FbsblTransformer.fromJob(Files.readString(Path.of("jobs/doa.yaml")));

      Dataset<Row> estimates = solver.transform(frames).cache();

      estimates.select("id", "doa_deg", "true_doa_deg").show(3, false);
      Summaries.of(estimates, "snr_db").select("snr_db", "frames", "ospa_deg").show();
    }
  }
}

package org.fbsbl.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A job in a folder, whose input DuckDB makes from the six clean frames. */
public record InputFixture(Path folder) {
  public static final String CLEAN = "'" + Cli.USER_FILES.resolve("clean.parquet") + "'";

  public Path file(String name) throws IOException {
    Path file = folder.resolve("frames").resolve(name);
    Files.createDirectories(file.getParent());
    return file;
  }

  public Path write(String name, String select, String options) throws IOException, SQLException {
    Path file = file(name);
    Duck.query("copy (" + select + ") to '" + file + "' (format parquet, " + options + ")");
    return file;
  }

  public Path write(String name, String select) throws IOException, SQLException {
    return write(name, select, "compression uncompressed");
  }

  /** The vectorized reader would refuse DuckDB's small row groups. */
  public Dataset<Row> readWithSpark(Path file) {
    SparkSession spark = Cli.spark();
    spark.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    return spark.read().parquet(file.toString());
  }

  public Path job() throws IOException {
    return Cli.job(folder, Campaigns.MODEL);
  }

  public Cli.Result run(String... settings) throws IOException {
    return Cli.run(job(), settings);
  }

  /** An expression's values in a table of the output, in the order of the input. */
  public List<String> values(String table, String expression) throws SQLException {
    return Duck.query(
        "select (%s)::varchar from '%s/out/%s/**/*.parquet' order by %s, source_row"
            .formatted(
                expression, folder, table, table.equals("rejects") ? "file" : "source_file"));
  }

  public List<String> angles() throws SQLException {
    return values("estimates", "[round(angle, 6) for angle in doa_deg]");
  }
}

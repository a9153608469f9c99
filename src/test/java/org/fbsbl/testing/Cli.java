package org.fbsbl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.campaign.Sessions;
import org.fbsbl.cli.Main;
import org.fbsbl.format.Npy;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Scene;
import org.fbsbl.spark.FrameRows;

/** Runs commands in this JVM, on one shared Spark, and reads what they wrote. */
public final class Cli {
  public static final Path USER_FILES = Path.of("src/test/resources/user-files").toAbsolutePath();

  public record Result(int status, String out, String err) {
    public Result succeeded() {
      assertThat(status).as(err).isZero();
      return this;
    }

    public void wasRefused(String... words) {
      assertThat(status).as(err).isEqualTo(2);
      assertThat(err).contains(words).doesNotContain("\tat ");
    }
  }

  private Cli() {}

  public static SparkSession spark() {
    return Sessions.derive(
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.codegen.wholeStage", false)
            .getOrCreate());
  }

  public static Result fbsbl(Object... args) {
    spark();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.execute(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }

  /** Runs a job with each {@code key=value} set, and each flag as it is. */
  public static Result run(Path job, String... settings) {
    Stream<String> flags =
        Arrays.stream(settings)
            .map(setting -> setting.startsWith("--") ? setting : "--set=" + setting);
    return fbsbl(Stream.concat(Stream.of("run", job), flags).toArray());
  }

  /** A job in {@code folder} from its frames to its out. */
  public static Path job(Path folder, String rest) throws IOException {
    return Files.writeString(folder.resolve("job.yaml"), "input: frames\noutput: out\n" + rest);
  }

  public static Dataset<Row> table(Path output, String name) {
    return spark().read().parquet(output.resolve(name).toUri().getPath());
  }

  public static Row summary(Path output) {
    return table(output, "summary").head();
  }

  public static JsonNode record(Path output) {
    return Json.read(output.resolve("run.json"));
  }

  /** Frames with ids from {@code firstId} on, and whatever {@code extra} adds. */
  public static Dataset<Row> frames(
      int firstId, int count, IntFunction<Frame> frame, IntFunction<List<FrameRows.Cell>> extra) {
    List<List<FrameRows.Cell>> rows = new ArrayList<>();
    for (int id = firstId; id < firstId + count; id++) {
      List<FrameRows.Cell> cells = new ArrayList<>(FrameRows.cells(frame.apply(id)));
      cells.add(new FrameRows.Cell("id", DataTypes.IntegerType, id));
      cells.addAll(extra.apply(id));
      rows.add(cells);
    }
    return spark()
        .createDataFrame(rows.stream().map(FrameRows::row).toList(), FrameRows.schema(rows.get(0)));
  }

  public static Dataset<Row> frames(Scene scene, int firstId, int count) {
    return frames(firstId, count, id -> scene.draw(1, id).frame(), id -> List.of());
  }

  /** Writes one Parquet file of exactly this name. */
  public static void save(Dataset<Row> table, Path file) throws IOException {
    Path scratch = Files.createTempDirectory("fbsbl").resolve("table");
    table.coalesce(1).write().parquet(scratch.toString());
    Files.createDirectories(file.getParent());
    try (Stream<Path> parts = Files.list(scratch)) {
      Files.move(
          parts.filter(part -> part.toString().endsWith(".parquet")).findFirst().orElseThrow(),
          file,
          StandardCopyOption.REPLACE_EXISTING);
    }
    org.apache.commons.io.FileUtils.deleteDirectory(scratch.getParent().toFile());
  }

  public static void save(Matrix matrix, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      Npy.write(out, matrix);
    }
  }

  public static double[] doubles(Row row, String column) {
    return row.<Number>getList(row.fieldIndex(column)).stream()
        .mapToDouble(Number::doubleValue)
        .toArray();
  }
}

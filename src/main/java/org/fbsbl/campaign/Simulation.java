package org.fbsbl.campaign;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.fbsbl.campaign.fs.JsonFiles;
import org.fbsbl.campaign.fs.Renames;
import org.fbsbl.campaign.fs.TableWriter;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.format.Npy;
import org.fbsbl.job.Scenario;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Scene;
import org.fbsbl.model.SeededRandom;
import org.fbsbl.spark.FrameColumn;
import org.fbsbl.spark.FrameRows;
import org.fbsbl.spark.Portable;

/** Draws a scenario's frames on the executors, and writes them as a frame table. */
public final class Simulation {
  /** Marks a folder as a simulation's. Readers skip names that start with an underscore. */
  private static final String RECORD = "_scenario.json";

  private static final String OWN_FILES =
      "_scenario\\.json|_dictionaries|(dictionary|gains)\\.npy|frames-\\d{5}\\.parquet|\\..*\\.crc";
  private static final long BYTES_PER_FILE = 32 << 20;

  /** What the executors need. Dictionaries are told apart by their shape. */
  private record Draws(long seed, long frames, List<Scenario.Point> points, boolean keyed)
      implements Serializable {
    List<FrameRows.Cell> cells(long id) {
      Scenario.Point point = points.get((int) (id / frames));
      Scene.Draw draw = point.scene().draw(new SeededRandom(seed, id, id % frames));
      List<FrameRows.Cell> cells =
          new ArrayList<>(List.of(new FrameRows.Cell("id", DataTypes.LongType, id)));
      for (Scenario.Swept swept : point.values()) {
        Object value = swept.value();
        DataType type =
            value instanceof Long
                ? DataTypes.LongType
                : value instanceof Double ? DataTypes.DoubleType : DataTypes.BooleanType;
        cells.add(new FrameRows.Cell(swept.key(), type, value));
      }
      if (keyed) {
        cells.add(dictionaryId(point.scene().dictionary().orElseThrow()));
      }
      cells.addAll(FrameRows.cells(draw.frame()));
      cells.add(
          new FrameRows.Cell("true_noise_variance", DataTypes.DoubleType, draw.noiseVariance()));

      return cells;
    }
  }

  private Simulation() {}

  /**
   * Returns the number of frames. With {@code replace}, an earlier simulation's folder gives way.
   */
  public static long write(SparkSession spark, Storage storage, Scenario scenario, boolean replace)
      throws IOException {
    Path output = scenario.output();
    FileSystem fileSystem = storage.fileSystem(output);
    if (fileSystem.exists(output) && fileSystem.listStatus(output).length > 0) {
      boolean ours =
          fileSystem.exists(new Path(output, RECORD))
              && Arrays.stream(fileSystem.listStatus(output))
                  .allMatch(entry -> entry.getPath().getName().matches(OWN_FILES));
      if (!ours || !replace) {
        throw new UsageException(
            Storage.show(output)
                + (ours
                    ? " holds an earlier simulation; add --replace to draw it anew"
                    : " holds files that are no simulation's; choose another output"));
      }
    }
    List<Matrix> dictionaries =
        scenario.points().stream()
            .map(Scenario.Point::scene)
            .flatMap(scene -> scene.dictionary().stream())
            .distinct()
            .toList();
    Draws draws =
        new Draws(scenario.seed(), scenario.frames(), scenario.points(), dictionaries.size() > 1);
    Path scratch =
        Storage.resolve(output.getParent(), "." + output.getName() + "-" + UUID.randomUUID());
    Path draft = new Path(scratch, "table");
    try {
      TableWriter.write(frames(spark, draws), draft);
      numberFiles(fileSystem, draft);
      writeDictionaries(spark, fileSystem, dictionaries, draft);
      writeGainErrors(fileSystem, scenario, draft);
      JsonFiles.write(
          fileSystem, new Path(draft, RECORD), scenario.settings().deepCopy().without("output"));
      fileSystem.delete(output, true);
      Renames.rename(fileSystem, draft, output);
    } finally {
      fileSystem.delete(scratch, true);
    }
    return draws.frames() * draws.points().size();
  }

  /** The number of files follows from the size alone, so that they do not depend on the cluster. */
  private static Dataset<Row> frames(SparkSession spark, Draws draws) {
    long count = draws.frames() * draws.points().size();
    List<FrameRows.Cell> last = draws.cells(count - 1);
    long rowBytes =
        last.stream()
            .mapToLong(
                cell -> Double.BYTES * (cell.value() instanceof double[] list ? list.length : 1L))
            .sum();
    int files =
        (int)
            Math.min(
                (double) Math.min(count, 100_000),
                (double) count * (double) rowBytes / BYTES_PER_FILE + 1);
    Broadcast<Portable<Draws>> shared =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(new Portable<>(draws));
    MapFunction<Long, Row> draw = id -> FrameRows.row(shared.value().value().cells(id));
    return spark.range(0, count, 1, files).map(draw, Encoders.row(FrameRows.schema(last)));
  }

  private static void numberFiles(FileSystem fileSystem, Path folder) throws IOException {
    for (FileStatus file :
        fileSystem.listStatus(folder, path -> path.getName().startsWith("part-"))) {
      String number = file.getPath().getName().split("-", -1)[1];
      Renames.rename(fileSystem, file.getPath(), new Path(folder, "frames-" + number + ".parquet"));
    }
  }

  private static void writeDictionaries(
      SparkSession spark, FileSystem fileSystem, List<Matrix> dictionaries, Path folder)
      throws IOException {
    if (dictionaries.size() == 1) {
      writeNpy(fileSystem, new Path(folder, "dictionary.npy"), dictionaries.get(0));
    } else if (dictionaries.size() > 1) {
      List<List<FrameRows.Cell>> rows = new ArrayList<>();
      for (Matrix phi : dictionaries) {
        List<FrameRows.Cell> cells = new ArrayList<>(FrameRows.cells(FlatMatrix.of("phi", phi)));
        cells.addAll(
            List.of(
                dictionaryId(phi), new FrameRows.Cell("rows", DataTypes.IntegerType, phi.rows())));
        rows.add(cells);
      }
      TableWriter.write(
          spark.createDataFrame(
              rows.stream().map(FrameRows::row).toList(), FrameRows.schema(rows.get(0))),
          new Path(folder, "_dictionaries"));
    }
  }

  /** In a sweep of the rows, the smaller frames have the first of the largest one's errors. */
  private static void writeGainErrors(FileSystem fileSystem, Scenario scenario, Path folder)
      throws IOException {
    Optional<Matrix> gains =
        scenario.points().stream()
            .flatMap(point -> point.scene().gainErrors().stream())
            .max(Comparator.comparingInt(Matrix::rows));
    if (gains.isPresent()) {
      writeNpy(fileSystem, new Path(folder, "gains.npy"), gains.get());
    }
  }

  private static void writeNpy(FileSystem fileSystem, Path file, Matrix matrix) throws IOException {
    try (OutputStream out = new BufferedOutputStream(fileSystem.create(file))) {
      Npy.write(out, matrix);
    }
  }

  private static FrameRows.Cell dictionaryId(Matrix phi) {
    return new FrameRows.Cell(
        FrameColumn.DICTIONARY_ID.label(), DataTypes.StringType, phi.rows() + "x" + phi.columns());
  }
}

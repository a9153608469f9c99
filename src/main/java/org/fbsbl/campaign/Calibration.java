package org.fbsbl.campaign;

import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.Renames;
import org.fbsbl.campaign.input.Catalog;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputListing;
import org.fbsbl.campaign.input.InputTable;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.format.Npy;
import org.fbsbl.job.Origin;
import org.fbsbl.job.Recipe;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Calibrator;
import org.fbsbl.spark.FrameSums;
import org.jspecify.annotations.Nullable;

/** Estimates the sensors' gains from a job's input, and writes them to a file. */
public final class Calibration {
  private Calibration() {}

  public static Calibrator.Result write(
      SparkSession spark,
      Storage storage,
      Path input,
      Origin origin,
      Recipe recipe,
      Path file,
      @Nullable Path delaysFile)
      throws IOException {
    Calibrator calibrator =
        recipe
            .model()
            .calibrator()
            .orElseThrow(() -> new UsageException("calibrate needs model.type: doa"));
    if (delaysFile != null && recipe.model().listening().orElseThrow().narrowband()) {
      throw new UsageException(
          "--delays-to needs a wideband model; in one band a delay is a phase of the gains");
    }
    List<InputFile> files = InputListing.required(storage, input, origin, Catalog.none()).files();
    Sessions.interpretIfSmall(spark, files);
    Sessions.prepareReader(spark, files);
    InputTable table = new InputTable(spark, files, recipe);
    Calibrator.Result result =
        calibrator.calibrate(new FrameSums(spark, table.read(files, lit(true)), recipe));
    Renames.write(storage.fileSystem(file), file, out -> Npy.write(out, result.gains()));
    double[] delays =
        IntStream.range(0, result.delaysS().length)
            .mapToDouble(n -> recipe.corrections().delayS(n) + result.delaysS()[n])
            .toArray();
    if (delaysFile != null) {
      Renames.write(
          storage.fileSystem(delaysFile), delaysFile, out -> Npy.write(out, Matrix.vector(delays)));
    }
    return new Calibrator.Result(
        result.gains(), delays, result.dead(), result.notes(), result.warnings());
  }
}

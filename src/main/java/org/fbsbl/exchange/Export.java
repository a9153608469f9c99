package org.fbsbl.exchange;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Sessions;
import org.fbsbl.campaign.fs.Renames;
import org.fbsbl.campaign.input.InputFile;
import org.fbsbl.campaign.input.InputListing;
import org.fbsbl.campaign.store.Inventory;
import org.fbsbl.campaign.store.OutputFolder;
import org.fbsbl.campaign.store.RunRecord;
import org.fbsbl.campaign.store.Step;
import org.fbsbl.campaign.store.Tables;
import org.fbsbl.config.Spelling;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.spark.EstimateColumns;

/** Writes a run's estimates, in the order of its input, for tools that do not read Parquet. */
public final class Export {
  private static final long DRIVER_PARTITION_BYTES = 32 << 20;

  interface Format {
    void write(Arrangement table, OutputStream out) throws IOException;
  }

  private Export() {}

  /** Returns the number of frames. */
  public static long write(SparkSession spark, Storage storage, Path output, Path file)
      throws IOException {
    Format format =
        switch (file.getName().replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT)) {
          case "npz" -> NpzExport::write;
          case "mat" -> MatExport::write;
          case "csv" -> CsvExport::write;
          default ->
              throw new UsageException(
                  "--to " + file.getName() + ": expected a name that ends in .npz, .mat or .csv");
        };
    Arrangement table = Arrangement.of(estimatesInOrder(spark, storage, output));
    Renames.write(storage.fileSystem(file), file, out -> format.write(table, out));
    return table.frames();
  }

  private static Dataset<Row> estimatesInOrder(SparkSession spark, Storage storage, Path output)
      throws IOException {
    OutputFolder folder = new OutputFolder(storage.fileSystem(output), output);
    if (folder.record().filter(RunRecord::isComplete).isEmpty()) {
      throw new UsageException(
          Storage.show(output) + " has no run.json of a complete run; run its job first");
    }
    requireWhole(folder, output);
    List<InputFile> files = InputListing.ofTable(storage, folder.path(Tables.ESTIMATES));
    Sessions.prepareReader(spark, files);
    // The driver takes one partition at a time.
    long bytes = files.stream().mapToLong(file -> file.contents().decodedBytes()).sum();
    Column[] order = {col(EstimateColumns.SOURCE_FILE), col(EstimateColumns.SOURCE_ROW)};
    return folder
        .table(spark, Tables.ESTIMATES)
        .repartitionByRange((int) (bytes / DRIVER_PARTITION_BYTES + 1), order)
        .sortWithinPartitions(order);
  }

  private static void requireWhole(OutputFolder folder, Path output) throws IOException {
    List<Step> steps = folder.steps();
    List<String> damage = new ArrayList<>(Inventory.damage(folder, steps).values());
    Inventory.shortfall(folder.record(), steps).ifPresent(damage::add);
    if (!damage.isEmpty()) {
      throw new UsageException(
          Storage.show(output)
              + " is not whole: "
              + Spelling.some(damage, 5)
              + ". Run its job again, which solves what is lost.");
    }
  }
}

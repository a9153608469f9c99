package org.fbsbl.exchange;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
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
import org.fbsbl.campaign.store.TrackSeal;
import org.fbsbl.config.Spelling;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.spark.EstimateColumns;
import org.fbsbl.spark.Names;
import org.fbsbl.spark.TrackColumns;

/**
 * Writes a run's estimates or tracks, in the order of its input, for tools that do not read
 * Parquet.
 */
public final class Export {
  private static final long DRIVER_PARTITION_BYTES = 32 << 20;

  interface Format {
    void write(Arrangement table, OutputStream out) throws IOException;
  }

  private Export() {}

  /** Returns the number of rows. */
  public static long write(SparkSession spark, Storage storage, Path output, String name, Path file)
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
    Arrangement table = Arrangement.of(inOrder(spark, storage, output, name));
    Renames.write(storage.fileSystem(file), file, out -> format.write(table, out));
    return table.frames();
  }

  private static Dataset<Row> inOrder(SparkSession spark, Storage storage, Path output, String name)
      throws IOException {
    if (!List.of(Tables.ESTIMATES, Tables.TRACKS).contains(name)) {
      throw new UsageException("--table " + name + ": expected estimates or tracks");
    }
    OutputFolder folder = new OutputFolder(storage.fileSystem(output), output);
    if (folder.record().filter(RunRecord::isComplete).isEmpty()) {
      throw new UsageException(
          Storage.show(output) + " has no run.json of a complete run; run its job first");
    }
    requireWhole(folder, output);
    boolean tracks = name.equals(Tables.TRACKS);
    if (tracks && TrackSeal.in(folder).isEmpty()) {
      throw new UsageException(
          Storage.show(output)
              + " has no whole tracks. Run its job with the key tracks, which solves no frame"
              + " again.");
    }
    List<InputFile> files = InputListing.ofTable(storage, folder.path(name));
    Sessions.prepareReader(spark, files);
    // The driver takes one partition at a time.
    long bytes = files.stream().mapToLong(file -> file.contents().decodedBytes()).sum();
    Column[] order =
        Stream.concat(
                EstimateColumns.SOURCE.stream(),
                Stream.of(TrackColumns.TRACK).filter(any -> tracks))
            .map(Names::column)
            .toArray(Column[]::new);
    return folder
        .table(spark, name)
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

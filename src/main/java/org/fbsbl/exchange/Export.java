package org.fbsbl.exchange;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.Moves;
import org.fbsbl.campaign.Tables;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;

/** Writes a run's estimates, in the order of its input, for tools that do not read Parquet. */
public final class Export {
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
    Arrangement table = Arrangement.of(Tables.estimatesInOrder(spark, storage, output));
    Moves.write(storage.fileSystem(file), file, out -> format.write(table, out));
    return table.frames();
  }
}

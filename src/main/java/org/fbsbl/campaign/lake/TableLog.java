package org.fbsbl.campaign.lake;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;

/** A table's own account of the files in its folder. */
public sealed interface TableLog permits DeltaLog, SinkLog {
  /** The folders that give a kind of table away. */
  List<String> MARKERS = List.of(DeltaLog.FOLDER, SinkLog.FOLDER, ".hoodie", "metadata");

  Path folder();

  boolean holds(Path file);

  /** Empty for a plain folder. Throws {@link UsageException} for a table that is not read. */
  static Optional<TableLog> of(FileSystem fileSystem, Path folder, Set<String> markers)
      throws IOException {
    if (markers.contains(DeltaLog.FOLDER)) {
      return Optional.of(DeltaLog.read(fileSystem.getConf(), folder));
    }
    if (markers.contains(".hoodie")) {
      throw refusal(folder, "an Apache Hudi table");
    }
    if (markers.contains("metadata")
        && Arrays.stream(fileSystem.listStatus(new Path(folder, "metadata")))
            .anyMatch(file -> file.getPath().getName().matches(".*\\.metadata\\.json(\\.gz)?"))) {
      throw refusal(folder, "an Apache Iceberg table");
    }
    return markers.contains(SinkLog.FOLDER)
        ? Optional.of(SinkLog.read(fileSystem, folder))
        : Optional.empty();
  }

  static UsageException refusal(Path folder, String what) {
    return new UsageException(
        Storage.show(folder)
            + " is "
            + what
            + ", which fbsbl does not read: its Parquet files alone are not its rows. Write them"
            + " out as plain Parquet, or pass the table to FbsblTransformer in a Spark program.");
  }
}

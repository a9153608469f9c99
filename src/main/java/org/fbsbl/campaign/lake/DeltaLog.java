package org.fbsbl.campaign.lake;

import io.delta.kernel.Snapshot;
import io.delta.kernel.Table;
import io.delta.kernel.data.FilteredColumnarBatch;
import io.delta.kernel.data.Row;
import io.delta.kernel.defaults.engine.DefaultEngine;
import io.delta.kernel.engine.Engine;
import io.delta.kernel.internal.InternalScanFileUtils;
import io.delta.kernel.internal.SnapshotImpl;
import io.delta.kernel.utils.CloseableIterator;
import java.io.IOException;
import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;

/** The files of a Delta table's latest version, as Delta Kernel reads them from its log. */
public record DeltaLog(Path folder, Set<Path> live) implements TableLog {
  static final String FOLDER = "_delta_log";

  @Override
  public boolean holds(Path file) {
    return live.contains(file);
  }

  static DeltaLog read(Configuration hadoop, Path folder) throws IOException {
    Engine engine = DefaultEngine.create(hadoop);
    try {
      Snapshot latest = Table.forPath(engine, folder.toString()).getLatestSnapshot(engine);
      if (!((SnapshotImpl) latest)
          .getMetadata()
          .getConfiguration()
          .getOrDefault("delta.columnMapping.mode", "none")
          .equalsIgnoreCase("none")) {
        throw TableLog.refusal(folder, "a Delta table with column mapping");
      }
      Set<Path> live = new HashSet<>();
      try (CloseableIterator<FilteredColumnarBatch> batches =
          latest.getScanBuilder().build().getScanFiles(engine)) {
        while (batches.hasNext()) {
          try (CloseableIterator<Row> files = batches.next().getRows()) {
            files.forEachRemaining(file -> live.add(pathOf(file, folder)));
          }
        }
      }
      return new DeltaLog(folder, live);
    } catch (UsageException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException(
          "the log of the Delta table " + Storage.show(folder) + ": " + e.getMessage(), e);
    }
  }

  private static Path pathOf(Row file, Path folder) {
    if (InternalScanFileUtils.getDeletionVectorDescriptorFromRow(file) != null) {
      throw TableLog.refusal(folder, "a Delta table with deletion vectors");
    }
    Row add = file.getStruct(InternalScanFileUtils.ADD_FILE_ORDINAL);
    URI stored = URI.create(add.getString(add.getSchema().indexOf("path")));
    URI below = stored.getPath().startsWith("/") ? folder.toUri().relativize(stored) : stored;
    if (below.getPath().startsWith("/")) {
      throw TableLog.refusal(folder, "a Delta table with files outside its folder");
    }
    for (String column : InternalScanFileUtils.getPartitionValues(file).keySet()) {
      if (!("/" + below.getPath()).contains("/" + column + "=")) {
        throw TableLog.refusal(folder, "a Delta table whose partitions are only in its log");
      }
    }
    return Storage.resolve(folder, "./" + below.getPath());
  }
}

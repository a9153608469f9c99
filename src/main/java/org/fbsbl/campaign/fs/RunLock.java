package org.fbsbl.campaign.fs;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;

/**
 * Keeps a second run out of an output folder, but not for long after the first has died. One that
 * only seemed dead is held off by the {@link Journal}.
 */
public sealed interface RunLock extends Closeable permits SystemLock, LeaseLock {
  String FILE = "_fbsbl.lock";

  static RunLock acquire(FileSystem fileSystem, Path folder) throws IOException {
    Path file = new Path(folder, FILE);
    return Storage.isLocal(folder)
        ? new SystemLock(Storage.local(file))
        : new LeaseLock(fileSystem, file, LeaseLock.BEAT);
  }

  /** Throws if another run has taken over. */
  void confirm() throws IOException;

  static IOException busy() {
    return new IOException("another run is working on it; try again when that has ended");
  }

  static IOException takenOver() {
    return new IOException(
        "another run has taken it over, as this one fell silent; that run's results stand");
  }
}

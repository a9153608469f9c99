package org.fbsbl.campaign;

import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;

/**
 * One Parquet file of the input.
 *
 * @param name its path below the input's folder, which stays the same if that folder moves
 */
record InputFile(Path path, String name, long bytes, long modified, Footer footer) {
  /** For each folder in the name, the key of key=value, or "" for a plain folder. */
  List<String> partitionKeys() {
    List<String> segments = List.of(name.split("/"));
    return segments.subList(0, segments.size() - 1).stream()
        .map(folder -> folder.substring(0, Math.max(0, folder.indexOf('='))))
        .toList();
  }

  /** Beside what a reader holds, a frame is copied several times on its way. */
  void requireRoomIn(long heapBytes) {
    double needed = 1.3 * (double) footer.readerBytes() + 12.0 * (double) footer.rowBytes();
    if (needed > heapBytes) {
      throw new UsageException(
          String.format(
              Locale.ROOT,
              "%s is read %,d MB at a time and has frames of %,d MB, which need a heap of %.1f GB."
                  + " Write it in smaller row groups, or raise the heap with"
                  + " FBSBL_JAVA_OPTS=-Xmx….",
              Storage.show(path),
              footer.readerBytes() >> 20,
              footer.rowBytes() >> 20,
              needed / 1e9));
    }
  }
}

package org.fbsbl.campaign.input;

import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;

/**
 * One file of the input.
 *
 * @param name its path below the input's folder, which stays the same if that folder moves
 * @param unused its parts that give no frame
 */
public record InputFile(
    Path path,
    String name,
    long bytes,
    long modified,
    InputKind kind,
    InputKind.Contents contents,
    List<Unused> unused) {
  public long frames() {
    return contents.frames();
  }

  /** For each folder in the name, the key of key=value, or "" for a plain folder. */
  List<String> partitionKeys() {
    List<String> segments = List.of(name.split("/"));
    return segments.subList(0, segments.size() - 1).stream()
        .map(folder -> folder.substring(0, Math.max(0, folder.indexOf('='))))
        .toList();
  }

  /** Beside what a reader holds, a frame is copied several times on its way. */
  void requireRoomIn(long heapBytes) {
    double needed = 1.3 * (double) contents.readerBytes() + 12.0 * (double) contents.frameBytes();
    if (needed > heapBytes) {
      throw new UsageException(
          String.format(
              Locale.ROOT,
              "%s is read %,d MB at a time and has frames of %,d MB, which need a heap of %.1f GB."
                  + " Write it in smaller row groups, or raise the heap with"
                  + " FBSBL_JAVA_OPTS=-Xmx….",
              Storage.show(path),
              contents.readerBytes() >> 20,
              contents.frameBytes() >> 20,
              needed / 1e9));
    }
  }
}

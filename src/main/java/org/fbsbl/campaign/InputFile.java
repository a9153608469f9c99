package org.fbsbl.campaign;

import java.util.List;
import org.apache.hadoop.fs.Path;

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
}

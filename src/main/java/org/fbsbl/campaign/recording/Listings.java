package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;

/** The visible entries of folders, each listed once. Safe to share between threads. */
final class Listings {
  private final Map<Path, List<Path>> folders = new ConcurrentHashMap<>();

  List<Path> of(FileSystem fileSystem, Path folder) throws IOException {
    List<Path> known = folders.get(folder);
    if (known == null) {
      known =
          Arrays.stream(fileSystem.listStatus(folder, path -> !Storage.isHidden(path)))
              .map(FileStatus::getPath)
              .toList();
      folders.put(folder, known);
    }
    return known;
  }
}

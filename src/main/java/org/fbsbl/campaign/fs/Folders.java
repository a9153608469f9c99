package org.fbsbl.campaign.fs;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.fbsbl.config.Storage;

/** Listings in which an absent folder is an empty one, as it is on an object store. */
public final class Folders {
  private Folders() {}

  public static FileStatus[] entries(FileSystem fileSystem, Path folder) throws IOException {
    try {
      return fileSystem.listStatus(folder);
    } catch (FileNotFoundException absent) {
      return new FileStatus[0];
    }
  }

  /** At any depth. */
  public static List<FileStatus> files(FileSystem fileSystem, Path folder) throws IOException {
    List<FileStatus> files = new ArrayList<>();
    for (FileStatus entry : entries(fileSystem, folder)) {
      files.addAll(entry.isDirectory() ? files(fileSystem, entry.getPath()) : List.of(entry));
    }
    return files;
  }

  /** For a name from a file, which must not lead out of the folder. */
  public static Path below(Path folder, String name) throws IOException {
    if (name.isEmpty() || name.startsWith("/") || List.of(name.split("/")).contains("..")) {
      throw new IOException(
          "the journal of " + Storage.show(folder) + " names a path outside it: " + name);
    }
    return Storage.resolve(folder, "./" + name);
  }

  /** Returns whether the folder is gone. */
  static boolean deleteIfEmpty(FileSystem fileSystem, Path folder) throws IOException {
    try {
      return entries(fileSystem, folder).length == 0
          && (fileSystem.delete(folder, false) || !fileSystem.exists(folder));
    } catch (PathIsNotEmptyDirectoryException filledMeanwhile) {
      return false;
    }
  }
}

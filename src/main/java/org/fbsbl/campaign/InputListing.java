package org.fbsbl.campaign;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.fbsbl.job.Storage;

/** Finds the Parquet files behind a file, a folder or a glob. */
final class InputListing {

  private static final byte[] MAGIC = {'P', 'A', 'R', '1'};

  /** How Hadoop, browsers and copying tools name a file until it is whole. */
  private static final Pattern ARRIVING =
      Pattern.compile("\\.(_copying_|tmp|part|crdownload)$", Pattern.CASE_INSENSITIVE);

  private final Storage storage;
  private final FileSystem fileSystem;
  private final Path input;

  InputListing(Storage storage, Path input) throws IOException {
    this.storage = storage;
    fileSystem = storage.fileSystem(input);
    this.input = fileSystem.makeQualified(input);
  }

  /** In the order of their names. */
  List<InputFile> files() throws IOException {
    Path root = input;
    while (!fileSystem.exists(root) && !Storage.literal(root).equals(root.toString())) {
      root = root.getParent();
    }
    List<FileStatus> found = new ArrayList<>();
    if (!root.equals(input)) {
      String glob = root.toUri().relativize(input.toUri()).getPath();
      for (String pattern : GlobExpander.expand(glob)) {
        collect(matches(root, pattern), found);
      }
    } else if (fileSystem.getFileStatus(input).isFile()) {
      found.add(fileSystem.getFileStatus(input));
      root = input.getParent();
    } else {
      collect(fileSystem.listStatus(input), found);
    }

    URI base = root.toUri();
    return found.parallelStream()
        .distinct()
        .map(file -> describe(file, base))
        .sorted(Comparator.comparing(InputFile::name))
        .toList();
  }

  /** Spark's rule. */
  static boolean isHidden(Path path) {
    return path.getName().startsWith("_") || path.getName().startsWith(".");
  }

  /** Hadoop's own search fails on any name with a colon that it meets. */
  private FileStatus[] matches(Path root, String pattern) throws IOException {
    FileStatus[] matches = {fileSystem.getFileStatus(root)};
    for (String segment : pattern.split("/+", 0)) {
      Path[] folders =
          Arrays.stream(matches)
              .filter(FileStatus::isDirectory)
              .map(FileStatus::getPath)
              .toArray(Path[]::new);
      matches = fileSystem.listStatus(folders, new GlobFilter(segment));
    }
    return matches;
  }

  private void collect(FileStatus[] entries, List<FileStatus> found) throws IOException {
    for (FileStatus entry : entries) {
      String name = entry.getPath().getName();
      if (isHidden(entry.getPath()) || (entry.isFile() && ARRIVING.matcher(name).find())) {
        continue;
      }
      if (entry.isDirectory()) {
        collect(fileSystem.listStatus(entry.getPath()), found);
      } else if (name.toLowerCase(Locale.ROOT).matches(".*\\.(parquet|parq|pq)")
          || isParquet(entry)) {
        found.add(entry);
      }
    }
  }

  private boolean isParquet(FileStatus file) throws IOException {
    try (InputStream in = fileSystem.open(file.getPath())) {
      return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
    }
  }

  private InputFile describe(FileStatus file, URI base) {
    try {
      if (isHidden(file.getPath())) {
        throw new IOException("Spark skips files whose names start with _ or a dot; rename it");
      }
      if (file.getPath().getName().endsWith("._COPYING_")) {
        throw new IOException("by its name it is still being copied, and Spark would skip it");
      }
      String name = base.relativize(file.getPath().toUri()).getPath();
      return new InputFile(
          file.getPath(),
          name,
          file.getLen(),
          file.getModificationTime(),
          Footer.read(storage, file));
    } catch (IOException e) {
      Storage.verify(file.getPath()); // Damage would be the better explanation.
      throw Storage.unreadable(file.getPath(), e);
    }
  }
}

package org.fbsbl.campaign.input;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.Origin;

/** Finds the input files behind a file, a folder or a glob. */
public final class InputListing {

  /** How Hadoop, browsers and copying tools name a file until it is whole. */
  private static final Pattern ARRIVING =
      Pattern.compile("\\.(_copying_|tmp|part|crdownload)$", Pattern.CASE_INSENSITIVE);

  private final Storage storage;
  private final FileSystem fileSystem;
  private final Path input;
  private final InputKind kind;

  /** Of a frame table. */
  public InputListing(Storage storage, Path input) throws IOException {
    this(storage, input, new Origin.Table());
  }

  /** A file that is named alone is tried whatever its name. */
  public InputListing(Storage storage, Path input, Origin origin) throws IOException {
    kind =
        origin instanceof Origin.Recordings recordings
            ? new RecordingInput(recordings)
            : origin instanceof Origin.ArrayFiles arrays
                ? new ArrayInput(arrays.layout())
                : new ParquetInput();
    this.storage = storage;
    fileSystem = storage.fileSystem(input);
    this.input = fileSystem.makeQualified(input);
  }

  /** In the order of their names. */
  public List<InputFile> files() throws IOException {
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
      if (Storage.isHidden(entry.getPath()) || (entry.isFile() && ARRIVING.matcher(name).find())) {
        continue;
      }
      if (entry.isDirectory()) {
        collect(fileSystem.listStatus(entry.getPath()), found);
      } else if (kind.claims(fileSystem, entry.getPath())) {
        found.add(entry);
      }
    }
  }

  private InputFile describe(FileStatus file, URI base) {
    try {
      if (Storage.isHidden(file.getPath())) {
        throw new IOException("Spark skips files whose names start with _ or a dot; rename it");
      }
      if (file.getPath().getName().endsWith("._COPYING_")) {
        throw new IOException("by its name it is still being copied, and Spark would skip it");
      }
      return kind.describe(storage, file, base.relativize(file.getPath().toUri()).getPath());
    } catch (IOException e) {
      Storage.verify(file.getPath()); // Damage would be the better explanation.
      throw Storage.unreadable(file.getPath(), e);
    }
  }

  /** Throws {@link UsageException} unless there are some. */
  public static List<InputFile> required(Storage storage, Path input, Origin origin) {
    try {
      InputListing listing = new InputListing(storage, input, origin);
      List<InputFile> files = listing.files();
      if (files.isEmpty()) {
        throw new UsageException(
            "there is "
                + listing.kind.nothingFound()
                + " in "
                + Storage.show(input)
                + (origin instanceof Origin.Table
                    ? "; fbsbl import makes a frame table from other formats"
                    : ""));
      }
      return files;
    } catch (IOException e) {
      throw Storage.unreadable(input, e);
    }
  }

  /** The frames in all of them. */
  public long frames() throws IOException {
    return files().stream().mapToLong(InputFile::frames).sum();
  }
}

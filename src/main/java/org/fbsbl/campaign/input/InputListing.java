package org.fbsbl.campaign.input;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.fbsbl.campaign.lake.DeltaLog;
import org.fbsbl.campaign.lake.Logs;
import org.fbsbl.campaign.lake.SinkLog;
import org.fbsbl.campaign.lake.TableLog;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;
import org.fbsbl.job.InputForm;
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

  /** The folder that the files' names start from. */
  private final Path base;

  private final Logs logs;
  private final Set<FileStatus> found = new HashSet<>();
  private final Set<Path> others = new HashSet<>();
  private final Set<Unused> unused = new HashSet<>();

  private InputListing(Storage storage, Path input, InputKind kind) throws IOException {
    this.storage = storage;
    this.kind = kind;
    fileSystem = storage.fileSystem(input);
    this.input = fileSystem.makeQualified(input);
    Path root = this.input;
    while (!fileSystem.exists(root) && !Storage.literal(root).equals(root.toString())) {
      root = root.getParent();
    }
    base =
        root.equals(this.input) && fileSystem.getFileStatus(root).isFile()
            ? root.getParent()
            : root;
    logs = new Logs(fileSystem, base);
  }

  /** The files of a frame table, in the order of their names. */
  public static List<InputFile> ofTable(Storage storage, Path table) throws IOException {
    return new InputListing(storage, table, new ParquetInput()).list().files();
  }

  public static long framesIn(Storage storage, Path table) throws IOException {
    return ofTable(storage, table).stream().mapToLong(InputFile::frames).sum();
  }

  /** Throws {@link UsageException} unless there are some files. */
  public static Input required(Storage storage, Path path, Origin origin, Catalog catalog) {
    InputKind kind =
        origin instanceof Origin.Recordings recordings
            ? new RecordingInput(recordings)
            : origin instanceof Origin.ArrayFiles arrays
                ? new ArrayInput(arrays.layout(), catalog)
                : new ParquetInput();
    try {
      Input input = new InputListing(storage, path, kind).list();
      if (input.files().isEmpty()) {
        throw new UsageException(
            "there is "
                + kind.nothingFound()
                + " in "
                + Storage.show(path)
                + (origin instanceof Origin.Table
                    ? "; fbsbl import makes a frame table from other formats"
                    : "")
                + Unused.byReason(input.unused()).entrySet().stream()
                    .map(files -> "\n  " + files.getValue())
                    .collect(Collectors.joining()));
      }
      return input;
    } catch (IOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** A file that is named alone is tried whatever its name, and whatever a log says of it. */
  private Input list() throws IOException {
    if (base.equals(input)) {
      collect(logs.list(input));
      requireLiveFiles();
    } else if (fileSystem.exists(input)) {
      found.add(fileSystem.getFileStatus(input));
    } else {
      for (String pattern : GlobExpander.expand(nameOf(input))) {
        collect(matches(base, pattern));
      }
    }
    leaveOutConverted();
    Refusals refusals = new Refusals();
    List<InputFile> files =
        found.parallelStream()
            .flatMap(file -> refusals.attempt(file.getPath(), () -> describe(file)).stream())
            .sorted(Comparator.comparing(InputFile::name))
            .toList();
    refusals.throwIfAny();
    for (InputFile file : files) {
      unused.addAll(file.unused());
      if (file.frames() == 0
          && file.unused().isEmpty()
          && kind.form() != InputForm.TABLE) { // Spark writes empty parts of a table.
        unused.add(new Unused(Unused.Reason.EMPTY, file.name(), ""));
      }
    }
    others.stream()
        .filter(file -> !kind.isCompanion(file))
        .forEach(file -> Unused.stray(file, nameOf(file), kind.form()).ifPresent(unused::add));
    List<DeltaLog> tables = logs.deltaTables();
    return new Input(
        files,
        unused.stream().sorted(Comparator.comparing(Unused::describe)).toList(),
        kind.doubts(),
        kind.choices(),
        name ->
            isRetired(tables, Storage.resolve(base, "./" + name))
                || Stream.of(Unused.Reason.UNCOMMITTED, Unused.Reason.CONVERTED)
                    .anyMatch(reason -> unused.contains(new Unused(reason, name, ""))));
  }

  /** A take that is there as FLAC and as WAV is solved once. */
  private void leaveOutConverted() {
    Set<String> names =
        found.stream().map(file -> nameOf(file.getPath())).collect(Collectors.toSet());
    for (FileStatus file : List.copyOf(found)) {
      String name = nameOf(file.getPath());
      if (InputForm.isFlac(name)
          && Stream.of(".wav", ".WAV")
              .anyMatch(end -> names.contains(FilenameUtils.removeExtension(name) + end))) {
        found.remove(file);
        unused.add(new Unused(Unused.Reason.CONVERTED, name, ""));
      }
    }
  }

  private static boolean isRetired(List<DeltaLog> tables, Path file) {
    return tables.stream().anyMatch(table -> isBelow(file, table.folder()) && !table.holds(file));
  }

  private static boolean isBelow(Path file, Path folder) {
    return !folder.toUri().relativize(file.toUri()).isAbsolute();
  }

  private void requireLiveFiles() throws IOException {
    Set<Path> listed = found.stream().map(FileStatus::getPath).collect(Collectors.toSet());
    for (DeltaLog table : logs.deltaTables()) {
      for (Path file : table.live()) {
        if (isBelow(file, base) && !listed.contains(file)) {
          throw new IOException(
              "its Delta log names " + nameOf(file) + ", which is missing, or hidden by its name");
        }
      }
    }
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

  private void collect(FileStatus[] entries) throws IOException {
    for (FileStatus entry : entries) {
      Path path = entry.getPath();
      if (Storage.isHidden(path)) {
        if (entry.isFile() && path.getName().startsWith("_") && kind.form().claims(path)) {
          unused.add(new Unused(Unused.Reason.HIDDEN, nameOf(path), ""));
        }
      } else if (entry.isDirectory()) {
        collect(logs.list(path));
      } else if (!ARRIVING.matcher(path.getName()).find()) {
        sort(entry);
      }
    }
  }

  private void sort(FileStatus file) throws IOException {
    Optional<TableLog> log =
        kind.form() == InputForm.TABLE
            ? logs.tableAt(file.getPath().getParent())
            : Optional.empty();
    if (!kind.claims(fileSystem, file.getPath())) {
      others.add(file.getPath());
    } else if (log.isEmpty() || log.get().holds(file.getPath())) {
      found.add(file);
    } else if (log.get() instanceof SinkLog) {
      unused.add(new Unused(Unused.Reason.UNCOMMITTED, nameOf(file.getPath()), ""));
    }
  }

  private InputFile describe(FileStatus file) throws IOException {
    if (Storage.isHidden(file.getPath())) {
      throw new IOException("Spark skips files whose names start with _ or a dot; rename it");
    }
    if (file.getPath().getName().endsWith("._COPYING_")) {
      throw new IOException("by its name it is still being copied, and Spark would skip it");
    }
    return kind.describe(storage, file, nameOf(file.getPath()));
  }

  private String nameOf(Path file) {
    return base.toUri().relativize(file.toUri()).getPath();
  }
}

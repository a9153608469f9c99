package org.fbsbl.campaign;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.job.Storage;
import org.fbsbl.job.UsageException;

/**
 * An output folder on disk. Everything is drafted under _work and published by renames, in an order
 * that {@link #recover} can finish or undo from any point.
 */
final class OutputFolder {
  static final String REPORT = "report.html";
  private static final String WORK = "_work";
  private static final String REPLACEMENT = "_next";

  private final FileSystem fileSystem;
  private final Path root;

  OutputFolder(FileSystem fileSystem, Path root) {
    this.fileSystem = fileSystem;
    this.root = root;
  }

  Path path(String name) {
    return new Path(root, name);
  }

  Path stepFolder(String table, int number) {
    return new Path(path(table), Step.folderName(number));
  }

  /** Where --replace builds the new results. */
  OutputFolder replacement() {
    return new OutputFolder(fileSystem, path(REPLACEMENT));
  }

  /** Empty for a folder that is absent or unused. Throws for one that is not ours to touch. */
  Optional<RunRecord> record() throws IOException {
    if (fileSystem.exists(path(RunRecord.FILE))) {
      return Optional.of(RunRecord.read(fileSystem, path(RunRecord.FILE)));
    }
    if (fileSystem.exists(root)) {
      for (FileStatus entry : fileSystem.listStatus(root)) {
        String name = entry.getPath().getName();
        if (!name.contains(RunLock.FILE) && !name.contains("." + RunRecord.FILE + ".draft")) {
          throw new UsageException(
              Storage.show(root)
                  + " holds "
                  + name
                  + ", and fbsbl did not make it; choose a new or empty folder as the output");
        }
      }
    }
    return Optional.empty();
  }

  void write(RunRecord record) throws IOException {
    JsonFiles.write(fileSystem, path(RunRecord.FILE), record);
  }

  /** The steps that are in both tables, in their order. */
  List<Step> steps() throws IOException {
    List<Step> steps = new ArrayList<>();
    for (Path folder : stepFolders(Tables.ESTIMATES)) {
      if (fileSystem.exists(new Path(path(Tables.REJECTS), folder.getName()))) {
        steps.add(JsonFiles.read(fileSystem, new Path(folder, Step.FILE), Step.class));
      }
    }
    steps.sort(Comparator.comparingInt(Step::number));
    return steps;
  }

  Path newDraft() {
    return new Path(path(WORK), UUID.randomUUID().toString());
  }

  /** The estimates go last: with them, the step exists. */
  void publish(Step step, Path draft) throws IOException {
    JsonFiles.write(fileSystem, new Path(draft, Tables.ESTIMATES + "/" + Step.FILE), step);
    for (String table : List.of(Tables.REJECTS, Tables.ESTIMATES)) {
      Moves.rename(fileSystem, new Path(draft, table), stepFolder(table, step.number()));
    }
  }

  void withdraw(Step step) throws IOException {
    discard(stepFolder(Tables.ESTIMATES, step.number()));
    discard(stepFolder(Tables.REJECTS, step.number()));
  }

  /** Puts a table or file in the place of the one of that name. */
  void publish(String name, Path draft) throws IOException {
    discard(path(name));
    Moves.rename(fileSystem, draft, path(name));
  }

  /** Cleans up after a run that died. */
  void recover() throws IOException {
    if (hasWholeReplacement()) {
      adoptReplacement();
    }
    for (String table : List.of(Tables.ESTIMATES, Tables.REJECTS)) {
      Path other = path(table.equals(Tables.ESTIMATES) ? Tables.REJECTS : Tables.ESTIMATES);
      for (Path folder : stepFolders(table)) {
        if (!fileSystem.exists(new Path(other, folder.getName()))) {
          discard(folder);
        }
      }
    }
    clearWork();
  }

  boolean hasWholeReplacement() throws IOException {
    return replacement().record().filter(RunRecord::isComplete).isPresent();
  }

  /**
   * Swaps in a whole replacement. After a crash it can start over, as each move is done only once.
   */
  void adoptReplacement() throws IOException {
    OutputFolder next = replacement();
    RunRecord record = next.record().orElseThrow();
    write(record.withStatus(RunRecord.INCOMPLETE));
    discard(path(REPORT));
    for (String table : List.of(Tables.ESTIMATES, Tables.REJECTS, Tables.SUMMARY)) {
      if (fileSystem.exists(next.path(table))) {
        publish(table, next.path(table));
      }
    }
    write(record);
    discardReplacement();
  }

  void discardReplacement() throws IOException {
    discard(path(REPLACEMENT));
  }

  void clearWork() throws IOException {
    fileSystem.delete(path(WORK), true);
  }

  boolean has(String name) throws IOException {
    return fileSystem.exists(path(name));
  }

  /** By a rename, as a deletion can stop halfway. */
  void discard(Path path) throws IOException {
    if (fileSystem.exists(path)) {
      Moves.rename(fileSystem, path, newDraft());
    }
  }

  private List<Path> stepFolders(String table) throws IOException {
    if (!fileSystem.exists(path(table))) {
      return List.of();
    }
    return Arrays.stream(
            fileSystem.listStatus(
                path(table), folder -> folder.getName().startsWith(Step.FOLDER_PREFIX)))
        .map(FileStatus::getPath)
        .toList();
  }
}

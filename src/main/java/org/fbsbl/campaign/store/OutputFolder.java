package org.fbsbl.campaign.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.Journal;
import org.fbsbl.campaign.fs.JsonFiles;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.job.JobSettings;

/**
 * An output folder on disk. Everything is drafted under _work and published by the moves of a
 * {@link Journal}, in an order that {@link #recover} can finish or undo from any point.
 */
public final class OutputFolder {
  public static final String REPORT = "report.html";
  private static final String WORK = "_work";
  private static final String REPLACEMENT = "_next";
  private static final String REWRITTEN = "_rewritten";

  private final FileSystem fileSystem;
  private final Path root;
  private final Journal journal;

  public OutputFolder(FileSystem fileSystem, Path root) {
    this.fileSystem = fileSystem;
    this.root = root;
    journal = new Journal(fileSystem, root, Step.FILE);
  }

  public FileSystem fileSystem() {
    return fileSystem;
  }

  public Path path(String name) {
    return new Path(root, name);
  }

  public Dataset<Row> table(SparkSession spark, String name) {
    return Tables.read(spark, path(name));
  }

  public Path stepFolder(String table, int number) {
    return new Path(path(table), Step.folderName(number));
  }

  /** Where --replace builds the new results. */
  public OutputFolder replacement() {
    return new OutputFolder(fileSystem, path(REPLACEMENT));
  }

  /** Empty if run.json is absent or torn. */
  public Optional<RunRecord> record() throws IOException {
    return has(RunRecord.FILE)
        ? RunRecord.read(fileSystem, path(RunRecord.FILE))
        : Optional.empty();
  }

  /** False for a folder that is absent or unused. Throws for one that is not ours to touch. */
  public boolean isInUse() throws IOException {
    if (record().isPresent()) {
      return true;
    }
    for (Path step : stepFolders(Tables.ESTIMATES)) {
      if (fileSystem.exists(new Path(step, Step.FILE))) {
        return true;
      }
    }
    // A run that was killed before its first step has left little else.
    boolean begun = has(RunRecord.FILE) && RunRecord.isRemnant(fileSystem, path(RunRecord.FILE));
    if (fileSystem.exists(root)) {
      for (FileStatus entry : fileSystem.listStatus(root)) {
        String name = entry.getPath().getName();
        if (!name.contains(RunLock.FILE)
            && !name.contains("." + RunRecord.FILE + ".draft")
            && !(begun
                && List.of(RunRecord.FILE, WORK, Tables.REJECTS, Tables.ESTIMATES)
                    .contains(name))) {
          throw RunRecord.foreign(entry.getPath());
        }
      }
    }
    return false;
  }

  /** What the results were solved under: from run.json, or else from the last step that says. */
  public Optional<JobSettings> job() throws IOException {
    Optional<RunRecord> record = record();
    return record.isPresent()
        ? record.map(RunRecord::job)
        : steps().stream().map(Step::job).filter(Objects::nonNull).reduce((first, last) -> last);
  }

  public void write(RunRecord record) throws IOException {
    JsonFiles.write(fileSystem, path(RunRecord.FILE), record);
  }

  /** The steps that are whole and in both tables, in their order. */
  public List<Step> steps() throws IOException {
    boolean unfinished = journal.isOpen();
    List<Step> steps = new ArrayList<>();
    for (Path folder : stepFolders(Tables.ESTIMATES)) {
      if (fileSystem.exists(new Path(path(Tables.REJECTS), folder.getName()))
          && (!unfinished || fileSystem.exists(new Path(folder, Step.FILE)))) {
        steps.add(Step.read(fileSystem, folder));
      }
    }
    steps.sort(Comparator.comparingInt(Step::number));
    return steps;
  }

  public Path newDraft() {
    return new Path(path(WORK), UUID.randomUUID().toString());
  }

  public void publish(Step step, Path draft) throws IOException {
    seal(step, draft);
    moveIn(table -> new Path(draft, table), "/" + Step.folderName(step.number()));
  }

  /** Puts a step in the place of the one with its number. It waits where no crash loses it. */
  public void republish(Step step, Path draft) throws IOException {
    seal(step, draft);
    journal.move(draft, new Path(path(REWRITTEN), Step.folderName(step.number())));
    finishRewriting();
  }

  public void withdraw(Step step) throws IOException {
    discard(stepFolder(Tables.ESTIMATES, step.number()));
    discard(stepFolder(Tables.REJECTS, step.number()));
  }

  private void seal(Step step, Path draft) throws IOException {
    JsonFiles.write(fileSystem, new Path(draft, Tables.ESTIMATES + "/" + Step.FILE), step);
  }

  /**
   * The estimates go first and come last: with them, a step exists. After a crash this can start
   * over.
   */
  private void moveIn(Function<String, Path> drafts, String step) throws IOException {
    if (fileSystem.exists(drafts.apply(Tables.ESTIMATES))) {
      discard(path(Tables.ESTIMATES + step));
    }
    for (String table : List.of(Tables.REJECTS, Tables.ESTIMATES)) {
      if (fileSystem.exists(drafts.apply(table))) {
        publish(table + step, drafts.apply(table));
      }
    }
  }

  private void finishRewriting() throws IOException {
    for (Path draft : stepFolders(REWRITTEN)) {
      moveIn(table -> new Path(draft, table), "/" + draft.getName());
    }
    discard(path(REWRITTEN));
  }

  /** Puts a table or file in the place of the one of that name. */
  public void publish(String name, Path draft) throws IOException {
    discard(path(name));
    journal.move(draft, path(name));
  }

  /** Cleans up after a run that died. */
  public void recover() throws IOException {
    journal.finish();
    replacement().journal.finish();
    finishRewriting();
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

  public boolean hasWholeReplacement() throws IOException {
    return replacement().record().filter(RunRecord::isComplete).isPresent();
  }

  /**
   * Swaps in a whole replacement. After a crash it can start over, as each move is done only once.
   */
  public void adoptReplacement() throws IOException {
    OutputFolder next = replacement();
    RunRecord record = next.record().orElseThrow();
    write(record.withStatus(RunRecord.INCOMPLETE));
    discard(path(REPORT));
    moveIn(next::path, "");
    for (String table : List.of(Tables.SUMMARY, Tables.STATE)) {
      if (fileSystem.exists(next.path(table))) {
        publish(table, next.path(table));
      }
    }
    write(record);
    discardReplacement();
  }

  public void discardReplacement() throws IOException {
    discard(path(REPLACEMENT));
  }

  public void clearWork() throws IOException {
    fileSystem.delete(path(WORK), true);
  }

  public boolean has(String name) throws IOException {
    return fileSystem.exists(path(name));
  }

  public void discard(Path path) throws IOException {
    if (fileSystem.exists(path)) {
      journal.discard(path, newDraft());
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

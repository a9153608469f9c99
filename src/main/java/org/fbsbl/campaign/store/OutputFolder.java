package org.fbsbl.campaign.store;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fbsbl.campaign.fs.Edit;
import org.fbsbl.campaign.fs.Folders;
import org.fbsbl.campaign.fs.Journal;
import org.fbsbl.campaign.fs.JsonFiles;
import org.fbsbl.campaign.fs.RunLock;
import org.fbsbl.job.JobSettings;

/**
 * An output folder on disk. Anyone may read it. The run that has taken it over drafts everything
 * under names of its own, and publishes it through the {@link Journal}.
 */
public final class OutputFolder {
  public static final String REPORT = "report.html";

  /** What a run learned of input files that are dear to open. */
  public static final String CATALOG = "_input.json";

  private static final String REPLACEMENT = "_next";

  private final FileSystem fileSystem;
  private final Path root;
  private final Journal journal;
  private final boolean isReplacement;

  public OutputFolder(FileSystem fileSystem, Path root) {
    this(fileSystem, root, new Journal(fileSystem, root), false);
  }

  private OutputFolder(FileSystem fileSystem, Path root, Journal journal, boolean isReplacement) {
    this.fileSystem = fileSystem;
    this.root = root;
    this.journal = journal;
    this.isReplacement = isReplacement;
  }

  public FileSystem fileSystem() {
    return fileSystem;
  }

  public Path path(String name) {
    return new Path(root, name);
  }

  public boolean has(String name) throws IOException {
    return fileSystem.exists(path(name));
  }

  public boolean hasTable(String name) throws IOException {
    return has(name) && Tables.anyFile(fileSystem, path(name)).isPresent();
  }

  public Dataset<Row> table(SparkSession spark, String name) {
    return Tables.read(spark, path(name));
  }

  public Path stepFolder(String table, int number) {
    return new Path(path(table), Step.folderName(number));
  }

  /** Where --replace builds the new results. */
  public OutputFolder replacement() {
    return new OutputFolder(fileSystem, path(REPLACEMENT), journal, true);
  }

  /** Empty if the file is absent or torn. */
  public Optional<JsonNode> json(String name) throws IOException {
    Path original = journal.original(path(name));
    return fileSystem.exists(original)
        ? JsonFiles.readIfWhole(fileSystem, original)
        : Optional.empty();
  }

  public Optional<RunRecord> record() throws IOException {
    return RunRecord.read(json(RunRecord.FILE), path(RunRecord.FILE));
  }

  /** False for a folder that is absent or unused. Throws for one that is not ours to touch. */
  public boolean isInUse() throws IOException {
    if (record().isPresent()) {
      return true;
    }
    for (Path step : stepFolders(Tables.ESTIMATES)) {
      if (fileSystem.exists(seal(step))) {
        return true;
      }
    }
    // A run that was killed before its first step has left little else.
    boolean begun =
        has(Journal.FOLDER)
            || (has(RunRecord.FILE) && RunRecord.isRemnant(fileSystem, path(RunRecord.FILE)));
    List<String> ours =
        List.of(
            RunRecord.FILE,
            CATALOG,
            Journal.FOLDER,
            Journal.WORK,
            Tables.REJECTS,
            Tables.ESTIMATES);
    for (FileStatus entry : Folders.entries(fileSystem, root)) {
      String name = entry.getPath().getName();
      if (!name.contains(RunLock.FILE)
          && !name.contains("." + RunRecord.FILE + ".draft")
          && !(begun && ours.contains(name))) {
        throw RunRecord.foreign(entry.getPath());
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

  /** The steps that are published, in their order. */
  public List<Step> steps() throws IOException {
    List<Step> steps = new ArrayList<>();
    for (Path folder : stepFolders(Tables.ESTIMATES)) {
      Path seal = seal(folder);
      if (!journal.isChanging(folder) && fileSystem.exists(seal)) {
        steps.add(Step.read(fileSystem, folder, seal));
      }
    }
    steps.sort(Comparator.comparingInt(Step::number));
    return steps;
  }

  /** Differs whenever a step has come or gone, or was solved again. */
  public Set<String> fingerprint() throws IOException {
    return Folders.files(fileSystem, path(Tables.ESTIMATES)).stream()
        .map(file -> file.getPath().toString())
        .collect(Collectors.toSet());
  }

  /** Makes the folder this run's to change, until the result is closed. */
  public Closeable takeOver(RunLock lock) throws IOException {
    journal.takeOver(lock);
    for (OutputFolder folder : List.of(this, replacement())) {
      new StaleFiles(folder, journal).finish();
    }
    if (hasWholeReplacement()) {
      adoptReplacement(replacement().record().orElseThrow());
    }
    for (OutputFolder folder : List.of(this, replacement())) {
      folder.removeUnsealed();
    }
    journal.clearAbandonedDrafts();
    return journal;
  }

  /** Throws if another run has taken over. */
  public void confirm() throws IOException {
    journal.confirm();
  }

  public Path newDraft() {
    return journal.newDraft();
  }

  public void write(String name, String text) throws IOException {
    journal.edit().write(path(name), text).commit();
  }

  /**
   * An incomplete record takes the report with it. A replacement is complete once it is adopted.
   */
  public void write(RunRecord record) throws IOException {
    RunRecord shown = isReplacement ? record.withStatus(RunRecord.INCOMPLETE) : record;
    Edit edit = journal.edit().write(path(RunRecord.FILE), JsonFiles.text(shown));
    (shown.isComplete() ? edit : edit.erase(path(REPORT))).commit();
  }

  /** In the place of any step with its number. */
  public void publish(Step step, Path draft) throws IOException {
    JsonFiles.write(
        fileSystem,
        new Path(draft, Tables.ESTIMATES + "/" + Step.FILE),
        step.withFiles(
            Inventory.of(fileSystem, Inventory.TABLES, table -> new Path(draft, table))));
    moveIn(journal.edit(), draft, "/" + Step.folderName(step.number())).commit();
  }

  /** Puts a table in the place of the one of that name. */
  public void publish(String name, Path draft) throws IOException {
    journal.edit().remove(path(name)).move(draft, path(name)).commit();
  }

  /** Puts a draft's tracks and their ledger in the place of the folder's. */
  public void publishTracks(Path draft, String recipe) throws IOException {
    JsonFiles.write(
        fileSystem,
        new Path(draft, TrackSeal.FILE),
        new TrackSeal(
            RunRecord.FORMAT_VERSION,
            recipe,
            Inventory.of(fileSystem, TrackSeal.TABLES, table -> new Path(draft, table))));
    Edit edit = journal.edit();
    for (String table : TrackSeal.TABLES) {
      edit.remove(path(table)).move(new Path(draft, table), path(table));
    }
    edit.commit();
  }

  public void withdrawTracks() throws IOException {
    withoutTracks(journal.edit()).commit();
  }

  private Edit withoutTracks(Edit edit) throws IOException {
    return has(TrackSeal.FILE) || hasTable(Tables.SEQUENCES)
        ? edit.remove(path(Tables.TRACKS)).remove(path(Tables.SEQUENCES))
        : edit;
  }

  public void withdraw(Step step) throws IOException {
    journal
        .edit()
        .remove(stepFolder(Tables.ESTIMATES, step.number()))
        .remove(stepFolder(Tables.REJECTS, step.number()))
        .commit();
  }

  /** Only 1.0.0 and 1.1.0 leave one, if they are killed while they swap it in. */
  public boolean hasWholeReplacement() throws IOException {
    return replacement().record().filter(RunRecord::isComplete).isPresent();
  }

  /** Swaps in the replacement, which this record describes. */
  public void adoptReplacement(RunRecord record) throws IOException {
    Optional<RunRecord> old = record();
    if (old.isPresent()) {
      write(old.get().withStatus(RunRecord.INCOMPLETE));
    }
    OutputFolder next = replacement();
    Edit swap = moveIn(journal.edit().erase(path(REPORT)), next.root, "");
    if (!next.hasTable(Tables.TRACKS)) {
      withoutTracks(swap);
    }
    for (String table : List.of(Tables.SUMMARY, Tables.STATE, Tables.TRACKS, Tables.SEQUENCES)) {
      if (next.has(table)) {
        swap.remove(path(table)).move(next.path(table), path(table));
      }
    }
    swap.erase(next.path(RunRecord.FILE))
        .write(path(RunRecord.FILE), JsonFiles.text(record))
        .commit();
    discardReplacement();
  }

  public void discardReplacement() throws IOException {
    journal.edit().remove(path(REPLACEMENT)).commit();
  }

  Path root() {
    return root;
  }

  /** The estimates go first and come last: with them, a step exists. */
  Edit moveIn(Edit edit, Path drafts, String step) throws IOException {
    List<String> tables = new ArrayList<>();
    for (String table : List.of(Tables.ESTIMATES, Tables.REJECTS)) {
      if (!Folders.files(fileSystem, new Path(drafts, table)).isEmpty()) {
        edit.remove(path(table + step));
        tables.add(0, table);
      }
    }
    for (String table : tables) {
      edit.move(new Path(drafts, table), path(table + step));
    }
    return edit;
  }

  List<Path> stepFolders(String table) throws IOException {
    return Arrays.stream(Folders.entries(fileSystem, path(table)))
        .map(FileStatus::getPath)
        .filter(folder -> folder.getName().startsWith(Step.FOLDER_PREFIX))
        .toList();
  }

  private void removeUnsealed() throws IOException {
    Edit edit = journal.edit();
    for (String table : List.of(Tables.ESTIMATES, Tables.REJECTS)) {
      for (Path folder : stepFolders(table)) {
        if (!fileSystem.exists(seal(new Path(path(Tables.ESTIMATES), folder.getName())))) {
          edit.remove(folder);
        }
      }
    }
    edit.commit();
  }

  private Path seal(Path estimates) throws IOException {
    return journal.original(new Path(estimates, Step.FILE));
  }
}

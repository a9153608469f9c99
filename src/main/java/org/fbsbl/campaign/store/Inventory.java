package org.fbsbl.campaign.store;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.campaign.fs.Folders;
import org.fbsbl.parquet.ParquetFile;

/** Holds the files of a folder's steps against what the steps record. */
public final class Inventory {
  /** Steps without a record are checked by their rows, which costs a read for each file. */
  private static final int MOST_FOOTERS = 2000;

  static final List<String> TABLES = List.of(Tables.ESTIMATES, Tables.REJECTS);

  private final OutputFolder folder;
  private int footers;

  private Inventory(OutputFolder folder) {
    this.folder = folder;
  }

  /** The steps that are not whole, each with what is wrong with it. */
  public static Map<Step, String> damage(OutputFolder folder, List<Step> steps) throws IOException {
    Inventory inventory = new Inventory(folder);
    Map<Step, String> damage = new LinkedHashMap<>();
    for (Step step : steps) {
      inventory.fault(step).ifPresent(fault -> damage.put(step, fault));
    }
    return damage;
  }

  /** Tells of steps that are gone altogether. */
  public static Optional<String> shortfall(Optional<RunRecord> record, List<Step> steps) {
    long held = steps.stream().mapToLong(Step::frames).sum();
    return record
        .filter(last -> last.isComplete() && last.frames() > held)
        .map(last -> "its steps hold " + held + " frames, expected " + last.frames());
  }

  /** The size of each file, by its table and name. */
  static Map<String, Long> of(
      FileSystem fileSystem, List<String> tables, Function<String, Path> folderOfTable)
      throws IOException {
    Map<String, Long> sizes = new TreeMap<>();
    for (String table : tables) {
      for (FileStatus file : Folders.entries(fileSystem, folderOfTable.apply(table))) {
        if (file.getPath().getName().matches("part-.*\\.parquet")) {
          sizes.put(table + "/" + file.getPath().getName(), file.getLen());
        }
      }
    }
    return sizes;
  }

  private Optional<String> fault(Step step) throws IOException {
    Map<String, Long> found =
        of(folder.fileSystem(), TABLES, table -> folder.stepFolder(table, step.number()));
    Map<String, Long> recorded = step.files();
    if (recorded == null) {
      return faultInRows(step, found);
    }
    for (Map.Entry<String, Long> file : recorded.entrySet()) {
      Long bytes = found.remove(file.getKey());
      if (!file.getValue().equals(bytes)) {
        return Optional.of(
            name(step, file.getKey())
                + (bytes == null
                    ? " is missing"
                    : " has " + bytes + " bytes, expected " + file.getValue()));
      }
    }
    return found.keySet().stream()
        .findFirst()
        .map(file -> name(step, file) + " is none of its own");
  }

  private Optional<String> faultInRows(Step step, Map<String, Long> found) {
    for (String table : TABLES) {
      if (found.keySet().stream().noneMatch(file -> file.startsWith(table))) {
        return Optional.of(name(step, table + "/") + " holds no file");
      }
    }
    footers += found.size();
    if (footers > MOST_FOOTERS) {
      return Optional.empty();
    }
    long rows = 0;
    for (String name : found.keySet()) {
      try (ParquetFile file =
          new ParquetFile(folder.fileSystem().getConf(), folder.path(name(step, name)))) {
        rows += file.rows();
      } catch (IOException e) {
        return Optional.of(name(step, name) + " cannot be read");
      }
    }
    return rows == step.frames()
        ? Optional.empty()
        : Optional.of(
            Step.folderName(step.number()) + " has " + rows + " rows, expected " + step.frames());
  }

  private static String name(Step step, String file) {
    return file.replace("/", "/" + Step.folderName(step.number()) + "/");
  }
}

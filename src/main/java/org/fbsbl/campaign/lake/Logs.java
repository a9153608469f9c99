package org.fbsbl.campaign.lake;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/** Finds the table that a file belongs to, and reads each table's log once. */
public final class Logs {
  private final FileSystem fileSystem;
  private final Path base;
  private final Map<Path, Set<String>> markers = new HashMap<>();
  private final Map<Path, Optional<TableLog>> tables = new HashMap<>();

  /** For the files below a folder. */
  public Logs(FileSystem fileSystem, Path base) {
    this.fileSystem = fileSystem;
    this.base = base;
  }

  /**
   * Lists a folder. A table's log is read before its files are listed, as writers commit a file
   * only once it is there.
   */
  public FileStatus[] list(Path folder) throws IOException {
    FileStatus[] entries = fileSystem.listStatus(folder);
    markers.put(
        folder,
        Arrays.stream(entries)
            .filter(FileStatus::isDirectory)
            .map(entry -> entry.getPath().getName())
            .filter(TableLog.MARKERS::contains)
            .collect(Collectors.toSet()));
    Optional<TableLog> table = tableAt(folder);
    return table.filter(log -> log.folder().equals(folder)).isPresent()
        ? fileSystem.listStatus(folder)
        : entries;
  }

  /** The nearest table in or above a folder. */
  public Optional<TableLog> tableAt(Path folder) throws IOException {
    Optional<TableLog> table = tables.get(folder);
    if (table == null) {
      table = TableLog.of(fileSystem, folder, markersIn(folder));
      if (table.isEmpty() && mayLieInATable(folder)) {
        table = tableAt(folder.getParent());
      }
      tables.put(folder, table);
    }
    return table;
  }

  /** Those that were met so far. */
  public List<DeltaLog> deltaTables() {
    return tables.values().stream()
        .flatMap(Optional::stream)
        .filter(DeltaLog.class::isInstance)
        .map(DeltaLog.class::cast)
        .collect(Collectors.toMap(DeltaLog::folder, log -> log, (one, same) -> one))
        .values()
        .stream()
        .toList();
  }

  /** Above the input, only a partition or Iceberg's folder of data does. */
  private boolean mayLieInATable(Path folder) {
    return !folder.isRoot()
        && (folder.depth() > base.depth() || folder.getName().matches("data|.+=.*"));
  }

  private Set<String> markersIn(Path folder) throws IOException {
    Set<String> found = markers.get(folder);
    if (found == null) {
      found = new HashSet<>();
      for (String name : TableLog.MARKERS) {
        try {
          if (fileSystem.getFileStatus(new Path(folder, name)).isDirectory()) {
            found.add(name);
          }
        } catch (FileNotFoundException | AccessDeniedException | AccessControlException unseen) {
          // No table that this user could read.
        }
      }
    }
    return found;
  }
}

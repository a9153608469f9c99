package org.fbsbl.campaign.fs;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Gathers what a {@link Journal} is to do as one {@link Change}. Where renames are atomic, folders
 * move whole. Elsewhere each Parquet file moves by itself, and any other file is a text.
 */
public final class Edit {
  private final Journal journal;
  private final FileSystem fileSystem;
  private final boolean atomic;
  private final Set<String> withdrawn = new LinkedHashSet<>();
  private final List<String> deleted = new ArrayList<>();
  private final List<Change.Move> moves = new ArrayList<>();
  private final Map<String, byte[]> written = new LinkedHashMap<>();
  private final Map<String, Change.Original> texts;
  private final Map<String, String> placed;

  Edit(Journal journal, FileSystem fileSystem, boolean atomic, Change standing) {
    this.journal = journal;
    this.fileSystem = fileSystem;
    this.atomic = atomic;
    texts = new TreeMap<>(standing.texts());
    placed = new TreeMap<>(standing.placed());
  }

  /** Texts arrive last, in the order in which they are given. */
  public Edit write(Path file, String text) {
    written.put(journal.nameOf(file), text.getBytes(StandardCharsets.UTF_8));
    return this;
  }

  /** Texts go first. */
  public Edit erase(Path text) throws IOException {
    if (texts.remove(journal.nameOf(text)) != null || fileSystem.exists(text)) {
      withdrawn.add(journal.nameOf(text));
    }
    return this;
  }

  public Edit remove(Path folder) throws IOException {
    if (!atomic) {
      for (FileStatus file : Folders.files(fileSystem, folder)) {
        (isData(file) ? deleted : withdrawn).add(journal.nameOf(file.getPath()));
      }
    } else if (fileSystem.exists(folder)) {
      // Only once: after that the bin is taken, or the folder that it lies in is gone.
      rename(folder, new Path(journal.newDraft(), "bin"));
    }
    forget(folder);
    return this;
  }

  /** Adds a folder's files to those of another, which must be absent if renames are atomic. */
  public Edit move(Path from, Path to) throws IOException {
    if (atomic) {
      rename(from, to);
    } else {
      String token = UUID.randomUUID().toString();
      for (FileStatus file : Folders.files(fileSystem, from)) {
        String source = journal.nameOf(file.getPath());
        String target = journal.nameOf(to) + source.substring(journal.nameOf(from).length());
        if (isData(file)) {
          moves.add(new Change.Move(source, target));
          placed.put(Change.folderOf(target), token);
        } else {
          written.put(target, journal.read(file.getPath()));
          withdrawn.add(source);
        }
      }
    }
    forget(from);
    return this;
  }

  /** Either all of it happens, by this run or the next, or none. */
  public void commit() throws IOException {
    journal.commit(this);
  }

  Change toChange(Ledger ledger) throws IOException {
    for (Map.Entry<String, byte[]> text : written.entrySet()) {
      texts.put(text.getKey(), ledger.keep(text.getValue()));
    }
    return new Change(
        List.copyOf(withdrawn), deleted, moves, List.copyOf(written.keySet()), texts, placed);
  }

  boolean isEmpty() {
    return withdrawn.isEmpty() && deleted.isEmpty() && moves.isEmpty() && written.isEmpty();
  }

  private void rename(Path from, Path to) throws IOException {
    fileSystem.mkdirs(to.getParent());
    moves.add(new Change.Move(journal.nameOf(from), journal.nameOf(to)));
  }

  private void forget(Path folder) {
    String prefix = journal.nameOf(folder);
    texts.keySet().removeIf(name -> Change.isWithin(name, prefix));
    placed.keySet().removeIf(name -> Change.isWithin(name, prefix));
  }

  private static boolean isData(FileStatus file) {
    return file.getPath().getName().endsWith(".parquet");
  }
}

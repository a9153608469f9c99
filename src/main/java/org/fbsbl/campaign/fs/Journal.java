package org.fbsbl.campaign.fs;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.jspecify.annotations.Nullable;

/**
 * Changes a folder so that neither a kill nor a run that wakes without its lock can harm it.
 *
 * <p>A change is written ahead in the {@link Ledger}, and the next owner finishes it. It names its
 * data files one by one, and those names are never used again, so a run that wakes can only repeat
 * what has been done. The few texts with fixed names, such as run.json, are copies of originals in
 * the ledger. They are read from there, and a run that has written one too late puts it right.
 *
 * <p>Hadoop's S3A committers publish the tasks of one job. They need settings of the cluster, and
 * cannot withdraw or swap what is there.
 */
public final class Journal implements Closeable {
  public static final String FOLDER = "_fbsbl.journal";
  public static final String WORK = "_work";

  private final FileSystem fileSystem;
  private final Path root;
  private final Ledger ledger;
  private @Nullable Change last;

  public Journal(FileSystem fileSystem, Path root) {
    this.fileSystem = fileSystem;
    this.root = fileSystem.makeQualified(root);
    ledger = new Ledger(fileSystem, new Path(this.root, FOLDER));
  }

  /** Becomes the owner, and finishes what the last one left. */
  public void takeOver(RunLock lock) throws IOException {
    lock.confirm();
    ledger.claim();
    lock.confirm(); // A run that slept through its lease knows neither the input nor the folder.
    // Under this term too, so that it outranks what the last owner may still write.
    carryOut(ledger.last());
    for (Map.Entry<String, Change.Original> text : last().texts().entrySet()) {
      Path copy = below(text.getKey());
      if (length(copy) != text.getValue().bytes() && !original(copy).equals(copy)) {
        edit().write(copy, new String(read(copy), StandardCharsets.UTF_8)).commit();
      }
    }
  }

  /** For a new owner, before it drafts anything that must last. */
  public void clearAbandonedDrafts() throws IOException {
    FileStatus[] abandoned = Folders.entries(fileSystem, below(WORK));
    confirm();
    for (FileStatus drafts : abandoned) {
      fileSystem.delete(drafts.getPath(), true);
    }
  }

  /** Throws if another run has taken over. */
  public void confirm() throws IOException {
    ledger.confirm();
  }

  public Edit edit() throws IOException {
    return new Edit(this, fileSystem, Renames.renamesAtomically(root), last());
  }

  /** A name that no other run uses. */
  public Path newDraft() {
    return new Path(drafts(), UUID.randomUUID().toString());
  }

  /** Where the true contents of a text are. */
  public Path original(Path text) throws IOException {
    Change.Original original = last().texts().get(nameOf(text));
    return original == null || !fileSystem.exists(ledger.file(original.name()))
        ? text
        : ledger.file(original.name());
  }

  /** Whether a change to a folder has begun, and not ended. */
  public boolean isChanging(Path folder) throws IOException {
    String name = nameOf(folder);
    return last()
        .touched()
        .anyMatch(other -> Change.isWithin(other, name) || Change.isWithin(name, other));
  }

  /** Clears this run's drafts away, unless the next run needs them to finish a change. */
  @Override
  public void close() throws IOException {
    if (last().touched().findAny().isEmpty()) {
      fileSystem.delete(drafts(), true);
      Folders.deleteIfEmpty(fileSystem, below(WORK));
      if (Storage.isLocal(root)) { // There, no run outlives its lock.
        fileSystem.delete(below(FOLDER), true);
      }
    }
  }

  void commit(Edit edit) throws IOException {
    if (!edit.isEmpty()) {
      confirm();
      carryOut(edit.toChange(ledger));
    }
  }

  String nameOf(Path path) {
    return root.toUri().relativize(fileSystem.makeQualified(path).toUri()).getPath();
  }

  byte[] read(Path text) throws IOException {
    return bytes(original(text));
  }

  private Change last() throws IOException {
    if (last == null) {
      last = ledger.last();
    }
    return last;
  }

  private void carryOut(Change change) throws IOException {
    last = change;
    ledger.append(change);
    if (change.touched().findAny().isEmpty()) {
      return;
    }
    try {
      apply(change);
      ledger.append(change.done());
      last = change.done();
    } catch (IOException e) {
      if (!ledger.isOwner()) {
        takeBack(change);
      }
      throw e;
    }
  }

  /** It can start over from any point. */
  private void apply(Change change) throws IOException {
    for (String text : change.withdrawn()) {
      confirm();
      delete(text);
    }
    for (String file : change.deleted()) {
      delete(file);
    }
    for (Change.Move move : change.moves()) {
      Renames.renameOnce(fileSystem, below(move.from()), below(move.to()));
    }
    for (String text : change.written()) {
      confirm();
      copy(Objects.requireNonNull(change.texts().get(text)), text);
    }
    if (!Renames.renamesAtomically(root)) {
      prune(change);
    }
  }

  /** Undoes what reached the store after another run had moved on. */
  private void takeBack(Change late) throws IOException {
    List<String> texts = Stream.concat(late.withdrawn().stream(), late.written().stream()).toList();
    // This may be late too, so it goes on until nothing has changed meanwhile.
    for (Change seen = Change.NONE, now = ledger.last(); !now.equals(seen); now = ledger.last()) {
      seen = now;
      for (String text : texts) {
        restore(now.texts().get(text), text);
      }
      Set<String> inTransit = now.touched().collect(Collectors.toSet());
      for (Change.Move move : late.moves()) {
        String folder = Change.folderOf(move.to());
        String token = late.placed().get(folder);
        if (token != null
            && !token.equals(now.placed().get(folder))
            && !inTransit.contains(move.to())) {
          delete(move.to());
        }
      }
    }
  }

  private void restore(Change.@Nullable Original original, String text) throws IOException {
    if (original == null) {
      delete(text);
    } else if (fileSystem.exists(ledger.file(original.name()))
        && (length(below(text)) != original.bytes()
            || !Arrays.equals(bytes(below(text)), bytes(ledger.file(original.name()))))) {
      copy(original, text);
    }
  }

  private void copy(Change.Original original, String text) throws IOException {
    Renames.write(fileSystem, below(text), newDraft(), bytes(ledger.file(original.name())));
  }

  /** Deletes the folders that a change has emptied. */
  private void prune(Change change) throws IOException {
    Stream<String> gone =
        Stream.of(
                change.withdrawn().stream(),
                change.deleted().stream(),
                change.moves().stream().map(Change.Move::from))
            .flatMap(names -> names);
    TreeSet<String> folders =
        gone.map(Change::folderOf).collect(Collectors.toCollection(TreeSet::new));
    while (!folders.isEmpty()) {
      String folder = folders.pollLast();
      if (!folder.isEmpty()
          && !Change.isWithin(folder, WORK)
          && Folders.deleteIfEmpty(fileSystem, below(folder))) {
        folders.add(Change.folderOf(folder));
      }
    }
  }

  private void delete(String name) throws IOException {
    if (!fileSystem.delete(below(name), false) && fileSystem.exists(below(name))) {
      throw new IOException("cannot delete " + Storage.show(below(name)));
    }
  }

  private long length(Path file) throws IOException {
    try {
      return fileSystem.getFileStatus(file).getLen();
    } catch (FileNotFoundException absent) {
      return -1;
    }
  }

  private byte[] bytes(Path file) throws IOException {
    try (InputStream in = fileSystem.open(file)) {
      return in.readAllBytes();
    }
  }

  private Path drafts() {
    return new Path(new Path(root, WORK), ledger.term());
  }

  private Path below(String name) throws IOException {
    return Folders.below(root, name);
  }
}

package org.fbsbl.campaign.fs;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.fbsbl.config.Storage;
import org.jspecify.annotations.Nullable;

/**
 * Moves and deletions of folders that a kill cannot leave half done. Where a rename copies file by
 * file, each is first written down in one small file, which object stores do show whole or not at
 * all, and the next run finishes what that says.
 *
 * <p>Hadoop's S3A committers publish the tasks of one job. They need settings of the cluster, and
 * cannot withdraw or swap what is there.
 *
 * @param seal the name of the files that say that their folder is whole. They arrive last, and go
 *     first.
 */
public record Journal(FileSystem fileSystem, Path root, String seal) {
  public static final String FILE = "_journal.json";

  /** Both are relative to the root. Without to, it is a deletion. */
  private record Entry(String from, @Nullable String to) {}

  /** To a name that must be free. */
  public void move(Path from, Path to) throws IOException {
    if (Moves.renamesAtomically(root)) {
      Moves.rename(fileSystem, from, to);
    } else {
      carryOut(new Entry(relative(from), relative(to)));
    }
  }

  /** A deletion can stop halfway, so where it is cheap the folder is moved to a bin instead. */
  public void discard(Path path, Path bin) throws IOException {
    if (Moves.renamesAtomically(root)) {
      Moves.rename(fileSystem, path, bin);
    } else {
      carryOut(new Entry(relative(path), null));
    }
  }

  /** Whether a dead run has left something half done. */
  public boolean isOpen() throws IOException {
    return fileSystem.exists(file());
  }

  public void finish() throws IOException {
    if (isOpen()) {
      // An entry that is not whole was never begun.
      Optional<JsonNode> written = JsonFiles.readIfWhole(fileSystem, file());
      if (written.isPresent()) {
        apply(JsonFiles.JSON.treeToValue(written.get(), Entry.class));
      }
      fileSystem.delete(file(), false);
    }
  }

  private void carryOut(Entry entry) throws IOException {
    JsonFiles.write(fileSystem, file(), entry);
    apply(entry);
    fileSystem.delete(file(), false);
  }

  /** It can start over from any point. */
  private void apply(Entry entry) throws IOException {
    Path from = below(entry.from());
    List<Path> files = new ArrayList<>();
    if (fileSystem.exists(from)) {
      for (RemoteIterator<LocatedFileStatus> all = fileSystem.listFiles(from, true);
          all.hasNext(); ) {
        files.add(all.next().getPath());
      }
    }
    files.sort(Comparator.comparing(file -> file.getName().equals(seal)));
    for (Path file : files) {
      if (entry.to() != null) {
        Path to = below(entry.to() + relative(file).substring(entry.from().length()));
        fileSystem.delete(to, false);
        Moves.rename(fileSystem, file, to);
      } else if (file.getName().equals(seal)) {
        fileSystem.delete(file, false);
      }
    }
    if (!fileSystem.delete(from, true) && fileSystem.exists(from)) {
      throw new IOException("cannot delete " + Storage.show(from));
    }
  }

  private Path file() {
    return new Path(root, FILE);
  }

  private Path below(String name) throws IOException {
    if (name.isEmpty() || name.startsWith("/") || List.of(name.split("/")).contains("..")) {
      throw new IOException(Storage.show(file()) + " names a path outside its folder");
    }
    return Storage.resolve(root, name);
  }

  private String relative(Path path) {
    return fileSystem
        .makeQualified(root)
        .toUri()
        .relativize(fileSystem.makeQualified(path).toUri())
        .getPath();
  }
}

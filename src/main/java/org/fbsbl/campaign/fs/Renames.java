package org.fbsbl.campaign.fs;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;

/** Renames that fail loudly. Hadoop's return false, or move a folder into its namesake. */
public final class Renames {
  private Renames() {}

  /** To a name that must be free. */
  public static void rename(FileSystem fileSystem, Path from, Path to) throws IOException {
    if (fileSystem.exists(to)
        || !fileSystem.mkdirs(to.getParent())
        || !fileSystem.rename(from, to)) {
      throw new IOException("cannot move " + Storage.show(from) + " to " + Storage.show(to));
    }
  }

  /** A rename that a run which was killed or paused may have made, or may be making. */
  static void renameOnce(FileSystem fileSystem, Path from, Path to) throws IOException {
    boolean atomic = renamesAtomically(to);
    try {
      if (!isToDo(fileSystem, from, to)) {
        if (!atomic) {
          fileSystem.delete(from, false); // A rename that copies may have stopped before this.
        }
      } else if (atomic && !Storage.isLocal(to)) {
        // Unlike FileSystem, it neither makes the parent nor moves a folder into its namesake.
        FileContext.getFileContext(fileSystem.getUri(), fileSystem.getConf()).rename(from, to);
      } else {
        rename(fileSystem, from, to);
      }
    } catch (IOException e) {
      if (isToDo(fileSystem, from, to)) {
        throw e;
      }
    }
  }

  private static boolean isToDo(FileSystem fileSystem, Path from, Path to) throws IOException {
    return fileSystem.exists(from)
        && !fileSystem.exists(to)
        && (!renamesAtomically(to) || fileSystem.exists(to.getParent()));
  }

  /** What a file is to hold. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes a text so that a reader sees the old one or the new. */
  public static void write(FileSystem fileSystem, Path file, String text) throws IOException {
    write(fileSystem, file, beside(file, "draft"), text.getBytes(StandardCharsets.UTF_8));
  }

  static void write(FileSystem fileSystem, Path file, Path draft, byte[] text) throws IOException {
    // Object stores show a file only when it is closed, and a finished text cannot break off.
    write(fileSystem, file, renamesAtomically(file) ? draft : file, out -> out.write(text));
  }

  /** Writes a file, and leaves the old one as it was if that fails. */
  public static void write(FileSystem fileSystem, Path file, Content content) throws IOException {
    write(fileSystem, file, beside(file, "draft"), content);
  }

  private static void write(FileSystem fileSystem, Path file, Path draft, Content content)
      throws IOException {
    boolean drafted = !draft.equals(file);
    try {
      try (OutputStream out = new BufferedOutputStream(fileSystem.create(draft))) {
        content.writeTo(out);
      }
      if (drafted) {
        fileSystem.mkdirs(file.getParent());
        replace(fileSystem, draft, file);
      }
    } catch (IOException | org.apache.hadoop.fs.FSError e) {
      throw new IOException("cannot write " + Storage.show(file) + ": " + Causes.describe(e), e);
    } finally {
      if (drafted && fileSystem.exists(draft)) {
        fileSystem.delete(draft, false);
      }
    }
  }

  /** Puts a file in another's place, in one step where the file system can. */
  private static void replace(FileSystem fileSystem, Path from, Path to) throws IOException {
    if (Storage.isLocal(to)) {
      Files.move(Storage.local(from), Storage.local(to), StandardCopyOption.ATOMIC_MOVE);
      // Hadoop's checksums, where they are on, belong to neither name now.
      for (Path path : List.of(from, to)) {
        Files.deleteIfExists(Storage.local(path).resolveSibling("." + path.getName() + ".crc"));
      }
    } else if (renamesAtomically(to)) {
      FileContext.getFileContext(fileSystem.getUri(), fileSystem.getConf())
          .rename(from, to, Options.Rename.OVERWRITE);
    } else if (fileSystem.exists(to)) {
      swap(fileSystem, from, to);
    } else {
      rename(fileSystem, from, to);
    }
  }

  /** The old file steps aside, and comes back if the new one does not arrive. */
  private static void swap(FileSystem fileSystem, Path from, Path to) throws IOException {
    if (fileSystem.getFileStatus(to).isDirectory()) {
      throw new IOException("it is a folder");
    }
    Path old = beside(to, "old");
    fileSystem.delete(old, false);
    rename(fileSystem, to, old);
    try {
      rename(fileSystem, from, to);
    } catch (IOException e) {
      fileSystem.delete(to, false);
      rename(fileSystem, old, to);
      throw e;
    }
    fileSystem.delete(old, false);
  }

  public static boolean renamesAtomically(Path file) {
    return Storage.isLocal(file) || List.of("hdfs", "viewfs").contains(file.toUri().getScheme());
  }

  private static Path beside(Path file, String ending) {
    return Storage.resolve(file.getParent(), "." + file.getName() + "." + ending);
  }
}

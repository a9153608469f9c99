package org.fbsbl.campaign;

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
import org.fbsbl.job.Storage;

/** Renames that fail loudly. Hadoop's return false, or move a folder into its namesake. */
public final class Moves {
  private Moves() {}

  /** To a name that must be free. */
  public static void rename(FileSystem fileSystem, Path from, Path to) throws IOException {
    if (fileSystem.exists(to)
        || !fileSystem.mkdirs(to.getParent())
        || !fileSystem.rename(from, to)) {
      throw new IOException("cannot move " + Storage.show(from) + " to " + Storage.show(to));
    }
  }

  /** What a file is to hold. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public static void write(FileSystem fileSystem, Path file, String text) throws IOException {
    write(fileSystem, file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Writes a file so that a reader sees the old content or the new. */
  public static void write(FileSystem fileSystem, Path file, Content content) throws IOException {
    // Object stores have no atomic rename, but show a file only when it is closed.
    boolean renames =
        Storage.isLocal(file) || List.of("hdfs", "viewfs").contains(file.toUri().getScheme());
    Path draft = Storage.resolve(file.getParent(), "." + file.getName() + ".draft");
    try {
      try (OutputStream out = new BufferedOutputStream(fileSystem.create(renames ? draft : file))) {
        content.writeTo(out);
      }
      if (renames) {
        replace(fileSystem, draft, file);
      }
    } catch (IOException | org.apache.hadoop.fs.FSError e) {
      throw new IOException("cannot write " + Storage.show(file) + ": " + Causes.describe(e), e);
    } finally {
      if (fileSystem.exists(draft)) {
        fileSystem.delete(draft, false);
      }
    }
  }

  /** Puts a file in another's placein one step. */
  private static void replace(FileSystem fileSystem, Path from, Path to) throws IOException {
    if (Storage.isLocal(to)) {
      Files.move(Storage.local(from), Storage.local(to), StandardCopyOption.ATOMIC_MOVE);
      // Hadoop's checksums, where they are on, belong to neither name now.
      for (Path path : List.of(from, to)) {
        Files.deleteIfExists(Storage.local(path).resolveSibling("." + path.getName() + ".crc"));
      }
    } else {
      FileContext.getFileContext(fileSystem.getUri(), fileSystem.getConf())
          .rename(from, to, Options.Rename.OVERWRITE);
    }
  }
}

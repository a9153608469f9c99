package org.fbsbl.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * This JVM's copies of remote files, so that a driver and its tasks download each once. Those that
 * are not in use go, the longest unused first, when they outgrow the disk's free space.
 */
final class Downloads {
  private record Key(Path path, long bytes, long modified) {}

  private static final class Copy {
    private java.nio.file.@Nullable Path file;
    private int users;

    synchronized java.nio.file.Path fetch(FileSystem fileSystem, Path path) throws IOException {
      if (file == null) {
        java.nio.file.Path copy = Files.createTempFile("fbsbl", "-" + path.getName());
        copy.toFile().deleteOnExit();
        try (InputStream in = fileSystem.open(path);
            OutputStream out = Files.newOutputStream(copy)) {
          IOUtils.copyLarge(in, out, new byte[PIECE_BYTES]);
        } catch (IOException e) {
          Files.deleteIfExists(copy);
          throw e;
        }
        file = copy;
      }
      return file;
    }
  }

  /** A store that is set for random reads takes a request for each. */
  private static final int PIECE_BYTES = 8 << 20;

  private static final Map<Key, Copy> COPIES = new LinkedHashMap<>(16, 0.75f, true);

  private Downloads() {}

  static Storage.LocalFile of(FileSystem fileSystem, FileStatus status) throws IOException {
    Copy copy = use(new Key(status.getPath(), status.getLen(), status.getModificationTime()));
    try {
      return new Storage.LocalFile(copy.fetch(fileSystem, status.getPath()), () -> release(copy));
    } catch (IOException | RuntimeException e) {
      release(copy);
      throw e;
    }
  }

  private static synchronized Copy use(Key key) throws IOException {
    Copy copy = COPIES.computeIfAbsent(key, absent -> new Copy());
    copy.users++;
    long excess =
        COPIES.keySet().stream().mapToLong(Key::bytes).sum()
            - FileUtils.getTempDirectory().getUsableSpace();
    Iterator<Map.Entry<Key, Copy>> oldest = COPIES.entrySet().iterator();
    while (excess > 0 && oldest.hasNext()) {
      Map.Entry<Key, Copy> entry = oldest.next();
      java.nio.file.Path file = entry.getValue().file;
      if (entry.getValue().users == 0 && file != null) {
        Files.deleteIfExists(file);
        excess -= 2 * entry.getKey().bytes();
        oldest.remove();
      }
    }
    return copy;
  }

  private static synchronized void release(Copy copy) {
    copy.users--;
  }
}

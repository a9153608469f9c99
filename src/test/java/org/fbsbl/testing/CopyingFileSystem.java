package org.fbsbl.testing;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * A local folder under copy://, which acts as S3A's documentation says: a file shows only when it
 * is closed, a rename copies and deletes file by file, and a deletion goes file by file. It can die
 * at its n-th change, and then refuses all others.
 */
public final class CopyingFileSystem extends RawLocalFileSystem {
  private static final AtomicInteger LEFT = new AtomicInteger(Integer.MAX_VALUE);

  /** So many more changes succeed. */
  public static void dieAfter(int changes) {
    LEFT.set(changes);
  }

  public static boolean isDead() {
    return LEFT.get() < 0;
  }

  @Override
  public URI getUri() {
    return URI.create("copy:///");
  }

  @Override
  public String getScheme() {
    return "copy";
  }

  @Override
  public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path + " does not exist");
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 25, file.lastModified(), makeQualified(path));
  }

  @Override
  protected OutputStream createOutputStreamWithMode(
      org.apache.hadoop.fs.Path path, boolean append, FsPermission permission) {
    return new ByteArrayOutputStream() {
      private boolean closed;

      @Override
      public void close() throws IOException {
        if (!closed) {
          closed = true;
          put(pathToFile(path).toPath(), toByteArray());
        }
      }
    };
  }

  @Override
  public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
      throws IOException {
    Path source = pathToFile(from).toPath();
    for (Path file : filesBelow(source)) {
      put(pathToFile(to).toPath().resolve(source.relativize(file)), Files.readAllBytes(file));
    }
    return delete(from, true);
  }

  @Override
  public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) throws IOException {
    for (Path file : filesBelow(pathToFile(path).toPath())) {
      change();
      Files.delete(file);
    }
    super.delete(path, true);
    return true;
  }

  private static void put(Path file, byte[] bytes) throws IOException {
    change();
    Files.createDirectories(file.getParent());
    Files.move(
        Files.write(Files.createTempFile("put", null), bytes),
        file,
        StandardCopyOption.REPLACE_EXISTING);
  }

  private static List<Path> filesBelow(Path path) throws IOException {
    try (Stream<Path> all = Files.exists(path) ? Files.walk(path) : Stream.empty()) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  private static void change() throws IOException {
    if (LEFT.decrementAndGet() < 0) {
      throw new IOException("killed");
    }
  }
}

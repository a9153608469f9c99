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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.function.Executable;

/**
 * A local folder under copy://, which acts as S3A's documentation says: a file shows only when it
 * is closed, a rename copies and deletes file by file, and a deletion goes file by file. It can die
 * at its n-th change, and then refuses all others, or hold a thread up before any operation.
 */
public final class CopyingFileSystem extends RawLocalFileSystem {
  private static final AtomicInteger LEFT = new AtomicInteger(Integer.MAX_VALUE);

  private static final ThreadLocal<Pause> PAUSE = new ThreadLocal<>();
  private static final Map<String, Long> READ = new ConcurrentHashMap<>();

  private record Pause(AtomicInteger left, boolean changesOnly, Executable meanwhile) {}

  /** So many more changes succeed. */
  public static void dieAfter(int changes) {
    LEFT.set(changes);
  }

  /** Runs something in the midst of this thread's work, as if that were paused. */
  public static void interruptAfter(int operations, boolean changesOnly, Executable meanwhile) {
    PAUSE.set(new Pause(new AtomicInteger(operations), changesOnly, meanwhile));
  }

  /** Returns whether the pause has come, and cancels it if not. */
  public static boolean wasInterrupted() {
    boolean came = PAUSE.get() == null;
    PAUSE.remove();
    return came;
  }

  /** How many bytes were read from files whose names match. */
  public static long bytesRead(String pattern) {
    return READ.entrySet().stream()
        .filter(file -> file.getKey().matches(pattern))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  /** Returns the URI of a local folder in this store. */
  public static String mount(Path folder) {
    Cli.spark()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.copy.impl", CopyingFileSystem.class.getName());
    READ.clear();
    return "copy://" + folder;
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
    operation(false);
    return status(path);
  }

  private FileStatus status(org.apache.hadoop.fs.Path path) throws IOException {
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path + " does not exist");
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 25, file.lastModified(), makeQualified(path));
  }

  @Override
  public boolean exists(org.apache.hadoop.fs.Path path) {
    operation(false);
    return pathToFile(path).exists();
  }

  @Override
  public FileStatus[] listStatus(org.apache.hadoop.fs.Path path) throws IOException {
    List<FileStatus> entries = new ArrayList<>(List.of(getFileStatus(path)));
    if (entries.get(0).isDirectory()) {
      entries.clear();
      for (String name : Objects.requireNonNullElse(pathToFile(path).list(), new String[0])) {
        try {
          entries.add(status(new org.apache.hadoop.fs.Path(path, name)));
        } catch (FileNotFoundException gone) {
          // Another thread has deleted it.
        }
      }
    }
    return entries.toArray(FileStatus[]::new);
  }

  @Override
  public FSDataInputStream open(org.apache.hadoop.fs.Path path, int bufferSize) throws IOException {
    FSDataInputStream in = super.open(path, 512);
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read() throws IOException {
            READ.merge(path.getName(), 1L, Long::sum);
            return in.read();
          }

          @Override
          public int read(byte[] into, int at, int length) throws IOException {
            int read = in.read(into, at, length);
            READ.merge(path.getName(), (long) Math.max(0, read), Long::sum);
            return read;
          }

          @Override
          public void seek(long position) throws IOException {
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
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

  /** An object store has none, and a local folder would start a process for each. */
  @Override
  public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}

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
    operation(false);
    List<Path> files = filesBelow(pathToFile(path).toPath());
    if (!recursive && !files.isEmpty() && pathToFile(path).isDirectory()) {
      throw new PathIsNotEmptyDirectoryException(path.toString());
    }
    for (Path file : files) {
      change();
      Files.deleteIfExists(file);
    }
    if (filesBelow(pathToFile(path).toPath()).isEmpty()) {
      FileUtils.deleteQuietly(pathToFile(path));
    }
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

  private static void operation(boolean changes) {
    Pause pause = PAUSE.get();
    if (pause != null && (changes || !pause.changesOnly()) && pause.left().getAndDecrement() == 0) {
      PAUSE.remove();
      Assertions.assertDoesNotThrow(pause.meanwhile());
    }
  }

  private static void change() throws IOException {
    operation(true);
    if (LEFT.decrementAndGet() < 0) {
      throw new IOException("killed");
    }
  }
}

package org.fbsbl.config;

import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.util.VersionInfo;

/** The files that a job names, on any file system that Hadoop knows. */
public final class Storage {
  private static final Pattern URI_SCHEME = Pattern.compile("^(file:/|[a-zA-Z][\\w+.-]+://).*");

  private final Configuration hadoop;

  /** A use of a file on the local disk, which format libraries need. */
  public interface LocalUse<T> {
    T apply(java.nio.file.Path file) throws IOException;
  }

  public Storage(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  /**
   * Local .crc files would litter the output, and go stale when users replace a file. {@link
   * #verify} stands in for Hadoop's check of them.
   */
  public static Storage withoutChecksums(Configuration hadoop) throws IOException {
    FileSystem local = FileSystem.getLocal(hadoop);
    local.setWriteChecksum(false);
    local.setVerifyChecksum(false);
    return new Storage(hadoop);
  }

  /** Throws {@link UsageException} if Hadoop's .crc beside a local file shows it to be damaged. */
  public static void verify(Path path) {
    try {
      if (isLocal(path)) {
        CrcFile.verify(local(path));
      }
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  public static Path workingFolder() {
    return new Path("file", null, new File("").getAbsolutePath());
  }

  /** A URI as it is, or else a path on the file system of {@code base}, and relative to it. */
  public static Path resolve(Path base, String text) {
    if (URI_SCHEME.matcher(text).matches()) {
      return new Path(text);
    }
    if (text.startsWith("~/")) {
      return new Path("file", null, System.getProperty("user.home") + text.substring(1));
    }
    URI uri = base.toUri();
    return new Path(
        uri.getScheme(),
        uri.getAuthority(),
        text.startsWith("/") ? text : uri.getPath() + "/" + text);
  }

  /** A path as people write it: a local one has no scheme. */
  public static String show(Path path) {
    return isLocal(path) ? path.toUri().getPath() : path.toString();
  }

  /** A path that Spark and Hadoop, which take every path as a glob, will read literally. */
  public static String literal(Path path) {
    return path.toString().replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0");
  }

  /** Spark's rule for what is no part of a table. */
  public static boolean isHidden(Path path) {
    return path.getName().startsWith("_") || path.getName().startsWith(".");
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  public static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath());
  }

  public Configuration configuration() {
    return hadoop;
  }

  public FileSystem fileSystem(Path path) throws IOException {
    try {
      return path.getFileSystem(hadoop);
    } catch (UnsupportedFileSystemException | RuntimeException | NoClassDefFoundError e) {
      if (ExceptionUtils.indexOfType(e, ClassNotFoundException.class) < 0
          && !(e instanceof UnsupportedFileSystemException)) {
        throw e;
      }
      throw new UsageException(show(path) + " needs " + connector(path.toUri().getScheme()), e);
    }
  }

  private static String connector(String scheme) {
    return switch (scheme) {
      case "s3a" ->
          "Hadoop's S3 connector. For bin/fbsbl, fetch it once with: mvn -f"
              + " deploy/s3-connector.xml. For spark-submit, add --packages"
              + " org.apache.hadoop:hadoop-aws:"
              + VersionInfo.getVersion()
              + ". See \"Object stores\" in docs/operations.md.";
      case "s3", "s3n" -> "a file system that is not set up here; write s3a:// for S3";
      default ->
          "a Hadoop connector for "
              + scheme
              + "://. Put its jars in connectors/ for bin/fbsbl, or pass them to spark-submit.";
    };
  }

  /** Reads a whole small file. */
  public byte[] readBytes(Path path, int limit) throws IOException {
    try (InputStream in = fileSystem(path).open(path)) {
      byte[] bytes = in.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new IOException(
            String.format(Locale.ROOT, "it is longer than the limit of %,d bytes", limit));
      }
      return bytes;
    }
  }

  /** A file on the local disk, until it is closed. */
  public record LocalFile(java.nio.file.Path path, Closeable release) implements Closeable {
    @Override
    public void close() throws IOException {
      release.close();
    }
  }

  /** Runs {@code use} on a {@link #localFile} that has passed its checksum. */
  public <T> T withLocal(Path path, LocalUse<T> use) throws IOException {
    try (LocalFile file = localFile(path)) {
      if (isLocal(path)) {
        CrcFile.verify(file.path());
      }
      return use.apply(file.path());
    }
  }

  /** The file itself, or a copy if it is not local. */
  public LocalFile localFile(Path path) throws IOException {
    FileStatus status = fileSystem(path).getFileStatus(path);
    if (!status.isFile()) {
      throw new IOException("it is a folder, expected a file");
    }
    return isLocal(path)
        ? new LocalFile(local(path), () -> {})
        : Downloads.of(fileSystem(path), status);
  }

  /** The user's mistake behind a failure to read one of their files. */
  public static UsageException unreadable(Path path, Exception cause) {
    boolean missing =
        cause instanceof FileNotFoundException
            && String.valueOf(cause.getMessage()).contains("does not exist");
    return new UsageException(
        missing
            ? show(path) + " does not exist"
            : "cannot read " + show(path) + ": " + cause.getMessage(),
        cause);
  }
}

package org.fbsbl.campaign.fs;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.io.ParquetDecodingException;
import org.fbsbl.config.Storage;

/** The part of a failure that a user can act on. */
public final class Causes {
  private static final Pattern READING = Pattern.compile("while reading file (\\S+?)\\.?(\\s|$)");

  private Causes() {}

  public static List<Throwable> chain(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20).toList();
  }

  /** Whether a file failed one of its own checksums. Parquet says so only in words. */
  public static boolean isDamage(Throwable failure) {
    return chain(failure).stream()
        .anyMatch(
            link ->
                link instanceof ChecksumException
                    || (link instanceof ParquetDecodingException
                        && String.valueOf(link.getMessage()).contains("CRC checksum")));
  }

  /** The root cause in one line, and the file that Spark was reading, if any. */
  public static String describe(Throwable failure) {
    List<Throwable> chain = chain(failure);
    String cause =
        isDamage(failure)
            ? "it is damaged: a part of it does not match its checksum"
            : firstLine(chain.get(chain.size() - 1));
    return chain.stream()
        .map(link -> READING.matcher(String.valueOf(link.getMessage())))
        .filter(Matcher::find)
        .findFirst()
        .map(file -> "cannot read " + show(file.group(1)) + ": " + cause)
        .orElse(cause);
  }

  private static String firstLine(Throwable root) {
    boolean speaksForItself =
        root.getMessage() != null
            && (root instanceof IOException || root instanceof IllegalArgumentException)
            && !(root instanceof java.nio.file.FileSystemException);
    return (speaksForItself ? String.valueOf(root.getMessage()) : root.toString())
        .lines()
        .findFirst()
        .orElse("");
  }

  private static String show(String uri) {
    try {
      return Storage.show(new Path(new URI(uri)));
    } catch (URISyntaxException e) {
      return uri;
    }
  }
}

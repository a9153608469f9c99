package org.fbsbl.campaign;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The part of a failure that a user can act on. */
public final class Causes {
  private static final Pattern READING = Pattern.compile("while reading file (\\S+?)\\.?(\\s|$)");

  private Causes() {}

  public static List<Throwable> chain(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20).toList();
  }

  /** The root cause in one line, and the file that Spark was reading, if any. */
  public static String describe(Throwable failure) {
    List<Throwable> chain = chain(failure);
    Throwable root = chain.get(chain.size() - 1);
    boolean speaksForItself =
        root.getMessage() != null
            && (root instanceof IOException || root instanceof IllegalArgumentException)
            && !(root instanceof java.nio.file.FileSystemException);
    String cause =
        (speaksForItself ? String.valueOf(root.getMessage()) : root.toString())
            .lines()
            .findFirst()
            .orElse("");
    return chain.stream()
        .map(link -> READING.matcher(String.valueOf(link.getMessage())))
        .filter(Matcher::find)
        .findFirst()
        .map(file -> "cannot read " + file.group(1) + ": " + cause)
        .orElse(cause);
  }
}

package org.fbsbl.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.fbsbl.job.UsageException;

/** Turns an exception into a message and an exit status. */
final class Failures {
  private Failures() {}

  static int explain(Throwable failure, PrintWriter err) {
    List<Throwable> chain =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20).toList();
    Optional<Throwable> usage = chain.stream().filter(UsageException.class::isInstance).findFirst();
    Throwable root = chain.get(chain.size() - 1);
    if (usage.isPresent()) {
      err.println("error: " + usage.get().getMessage());
    } else if (root instanceof OutOfMemoryError) {
      err.println(
          "error: out of memory. Raise the heap with FBSBL_JAVA_OPTS=-Xmx…, or with spark-submit's"
              + " memory options.");
    } else {
      err.println("error: " + firstLine(failure));
      if (!firstLine(failure).contains(firstLine(root))) {
        err.println("cause: " + firstLine(root));
      }
    }
    if (System.getenv("FBSBL_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    return usage.isPresent() ? Main.WRONG_USAGE : Main.FAILED;
  }

  private static String firstLine(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString())
        .lines()
        .findFirst()
        .orElse("");
  }
}

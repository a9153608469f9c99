package org.fbsbl.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.fbsbl.campaign.fs.Causes;
import org.fbsbl.config.UsageException;

/** Turns an exception into a message and an exit status. */
final class Failures {
  private Failures() {}

  static int explain(Throwable failure, PrintWriter err) {
    List<Throwable> chain = Causes.chain(failure);
    Optional<Throwable> usage = chain.stream().filter(UsageException.class::isInstance).findFirst();
    boolean damage = Causes.isDamage(failure);
    if (damage) {
      err.println("error: " + Causes.describe(failure));
    } else if (usage.isPresent()) {
      err.println("error: " + usage.get().getMessage());
    } else if (chain.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      err.println(
          "error: out of memory. Raise the heap with FBSBL_JAVA_OPTS=-Xmx…, or with spark-submit's"
              + " memory options.");
    } else {
      err.println(
          "error: "
              + (failure.getClass() == IOException.class
                  ? failure.getMessage()
                  : Causes.describe(failure)));
    }
    if (System.getenv("FBSBL_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    return damage || usage.isPresent() ? Main.WRONG_USAGE : Main.FAILED;
  }
}

package org.fbsbl.campaign.input;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.fbsbl.config.Storage;
import org.fbsbl.config.UsageException;

/** Gathers what is wrong with an input's files, so that one run names them all. */
final class Refusals {
  private static final int MOST_SHOWN = 50;

  private final Map<String, UsageException> byFile = new ConcurrentSkipListMap<>();

  /** Empty if the file is refused. */
  <T> Optional<T> attempt(Path file, Callable<T> reading) {
    try {
      return Optional.of(reading.call());
    } catch (Exception e) { // Spark throws its checked exceptions undeclared.
      byFile.put(file.toString(), explain(file, e));
      return Optional.empty();
    }
  }

  void throwIfAny() {
    if (byFile.size() == 1) {
      throw byFile.values().iterator().next();
    }
    if (!byFile.isEmpty()) {
      throw new UsageException(
          byFile.size()
              + " files of the input are refused:\n  "
              + byFile.values().stream()
                  .limit(MOST_SHOWN)
                  .map(Throwable::getMessage)
                  .collect(Collectors.joining("\n  "))
              + (byFile.size() > MOST_SHOWN
                  ? "\n  and " + (byFile.size() - MOST_SHOWN) + " more"
                  : ""));
    }
  }

  private static UsageException explain(Path file, Exception failure) {
    try {
      Storage.verify(file); // Damage would be the better explanation.
      return Storage.unreadable(file, failure);
    } catch (UsageException damage) {
      return damage;
    }
  }
}

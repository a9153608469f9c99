package org.fbsbl.campaign;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.function.Uncheck;

/**
 * A query on a thread of its own. Spark plans one on a single core, for longer than a small one
 * runs.
 */
public final class Background<T> {
  private final CompletableFuture<T> result;

  public Background(Supplier<T> query) {
    // A new thread inherits the job's description, which a pool's thread would not.
    result =
        CompletableFuture.supplyAsync(
            query,
            task -> {
              Thread thread = new Thread(task, "fbsbl-query");
              thread.setDaemon(true);
              thread.start();
            });
  }

  static <T> Background<T> of(IOSupplier<T> query) {
    return new Background<>(() -> Uncheck.get(query));
  }

  /**
   * Waits for the result. If the query failed, the cause of the {@link CompletionException} says
   * why.
   */
  public T get() {
    return result.join();
  }
}

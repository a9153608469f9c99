package org.fbsbl.spark;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The frames that this JVM is solving, so that one which takes long can be named. */
final class SlowFrames {
  static final Duration LONG = Duration.ofSeconds(10);

  private static final Map<Thread, Running> RUNNING = new ConcurrentHashMap<>();

  private record Running(Supplier<String> name, long startNanos) {
    boolean exceeds(Duration limit) {
      return System.nanoTime() - startNanos > limit.toNanos();
    }
  }

  private SlowFrames() {}

  /** Solves a frame, and tells {@code late} its name afterwards if that took long. */
  static <T> T watching(Supplier<String> name, Supplier<T> solve, Consumer<String> late) {
    Running frame = new Running(name, System.nanoTime());
    RUNNING.put(Thread.currentThread(), frame);
    try {
      return solve.get();
    } finally {
      RUNNING.remove(Thread.currentThread());
      if (frame.exceeds(LONG)) {
        late.accept(name.get());
      }
    }
  }

  static Stream<String> runningFor(Duration limit) {
    return RUNNING.values().stream()
        .filter(frame -> frame.exceeds(limit))
        .map(frame -> frame.name().get());
  }
}

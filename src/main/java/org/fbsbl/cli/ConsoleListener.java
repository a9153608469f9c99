package org.fbsbl.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.fbsbl.campaign.RunListener;

/**
 * Shows a run on standard error: one line that is redrawn on a terminal, or a line now and then.
 */
final class ConsoleListener implements RunListener {
  private static final Duration LOG_PERIOD = Duration.ofSeconds(10);

  private final PrintWriter err;
  private final boolean terminal = Boolean.getBoolean("fbsbl.terminal");
  private Instant lastLine = Instant.EPOCH;
  private boolean finished;

  ConsoleListener(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void warn(String message) {
    err.println("warning: " + message);
  }

  @Override
  public synchronized void progress(long solved, long rejected, long total) {
    boolean done = solved + rejected >= total;
    if (finished
        || total == 0
        || !(terminal || done || Instant.now().isAfter(lastLine.plus(LOG_PERIOD)))) {
      return;
    }
    finished = done;
    lastLine = Instant.now();
    String line =
        String.format(
            Locale.ROOT, "solved %,d of %,d frames, %,d rejected", solved, total, rejected);
    err.print((terminal ? "\r" : "") + line + (terminal && !done ? "" : System.lineSeparator()));
    err.flush();
  }
}

package org.fbsbl.campaign.fs;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.LoggerFactory;

/**
 * A lock file that its owner keeps rewriting. One that stays the same for ten beats is a dead
 * run's. No two clocks are compared, so it does not matter if machines disagree on the time.
 */
public final class LeaseLock implements RunLock {
  static final Duration BEAT = Duration.ofSeconds(3);
  private static final int SILENT_BEATS = 10;

  private final FileSystem fileSystem;
  private final Path file;
  private final String owner = UUID.randomUUID().toString();
  private final Ticker heart;
  private long beats;
  private boolean closed;

  public LeaseLock(FileSystem fileSystem, Path file, Duration beat) throws IOException {
    this.fileSystem = fileSystem;
    this.file = file;
    String seen = read();
    for (int i = 0; i < SILENT_BEATS && fileSystem.exists(file); i++) {
      pause(beat);
      if (fileSystem.exists(file) && !read().equals(seen)) {
        throw RunLock.busy();
      }
    }
    boolean takesOver = fileSystem.exists(file);
    try (OutputStream out = fileSystem.create(file, takesOver)) {
      out.write(owner.getBytes(StandardCharsets.UTF_8));
    }
    if (takesOver) {
      pause(beat); // Of two runs that take over at once, the later one wins.
    }
    confirm();
    heart = new Ticker(beat, this::beat);
  }

  @Override
  public synchronized void confirm() throws IOException {
    if (!read().startsWith(owner)) {
      throw RunLock.busy();
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    heart.close();
    if (read().startsWith(owner)) {
      fileSystem.delete(file, false);
    }
  }

  private synchronized void beat() {
    try {
      if (!closed && read().startsWith(owner)) {
        Renames.write(fileSystem, file, owner + " " + ++beats);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(LeaseLock.class).warn("could not renew {}; trying again", file, e);
    }
  }

  private String read() throws IOException {
    try (InputStream in = fileSystem.open(file)) {
      return new String(in.readNBytes(256), StandardCharsets.UTF_8);
    } catch (FileNotFoundException free) {
      return "";
    }
  }

  private static void pause(Duration time) throws InterruptedIOException {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a lock");
    }
  }
}

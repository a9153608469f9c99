package org.fbsbl.config;

/** A mistake in a command, a job file or a table, found before any work. It says how to mend it. */
public final class UsageException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }

  public UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}

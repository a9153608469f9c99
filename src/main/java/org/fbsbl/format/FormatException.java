package org.fbsbl.format;

import java.io.IOException;

/** A file is not what its name or header says. The message gives the cause, but not the file. */
public final class FormatException extends IOException {
  private static final long serialVersionUID = 1;

  public FormatException(String message) {
    super(message);
  }

  public FormatException(String message, Throwable cause) {
    super(message, cause);
  }
}

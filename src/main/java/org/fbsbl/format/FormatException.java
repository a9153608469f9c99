package org.fbsbl.format;

import java.io.EOFException;
import java.io.IOException;
import java.util.Objects;

/** A file is not what its name or header says. The message gives the cause, but not the file. */
public final class FormatException extends IOException {
  private static final long serialVersionUID = 1;

  /** Deflate packs no tighter than about 1,000 to 1, so a larger claim is damage. */
  static final long MAX_INFLATION = 1100;

  interface LayoutHypothesis<T> {
    T run() throws IOException;
  }

  /**
   * Libraries meet a damaged file with whatever exception comes first, or by allocating its claims.
   */
  static <T> T guard(LayoutHypothesis<T> reading) throws IOException {
    try {
      return reading.run();
    } catch (RuntimeException
        | EOFException
        | java.util.zip.ZipException
        | OutOfMemoryError
        | StackOverflowError e) {
      throw new FormatException(
          "it is damaged, or not what its extension says ("
              + Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName())
              + ")",
          e);
    }
  }

  public FormatException(String message) {
    super(message);
  }

  public FormatException(String message, Throwable cause) {
    super(message, cause);
  }
}

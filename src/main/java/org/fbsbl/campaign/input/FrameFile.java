package org.fbsbl.campaign.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A file whose frames can be read in any order. */
interface FrameFile extends Closeable {
  /** Opens one on an executor. */
  interface Opener extends Serializable {
    FrameFile open(Configuration hadoop, Path file) throws IOException;
  }

  /** The values of one frame, as {@link InternalRows#row} takes them. */
  @Nullable Object[] cells(long row) throws IOException;
}

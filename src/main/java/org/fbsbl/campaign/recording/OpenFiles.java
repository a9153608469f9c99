package org.fbsbl.campaign.recording;

import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PositionedReadable;

/** The files of one recording, each opened when it is first read. */
public final class OpenFiles implements Closeable {
  private final FileSystem fileSystem;
  private final Map<Path, FSDataInputStream> open = new HashMap<>();

  public OpenFiles(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  PositionedReadable of(Path file) throws IOException {
    FSDataInputStream in = open.get(file);
    if (in == null) {
      in = fileSystem.open(file);
      open.put(file, in);
    }
    return in;
  }

  @Override
  public void close() throws IOException {
    for (FSDataInputStream in : open.values()) {
      in.close();
    }
  }
}

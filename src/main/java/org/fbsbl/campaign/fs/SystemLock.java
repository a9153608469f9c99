package org.fbsbl.campaign.fs;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** The operating system's lock on a local file, which ends with the process. The file stays. */
public final class SystemLock implements RunLock {
  private final FileChannel channel;

  public SystemLock(java.nio.file.Path file) throws IOException {
    Files.createDirectories(file.getParent());
    channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      channel.close();
      throw RunLock.busy();
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisJvm) {
      return false;
    }
  }

  @Override
  public void confirm() {
    // It cannot be taken away.
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}

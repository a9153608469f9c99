package org.fbsbl.campaign;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A local file system that ends its JVM, as kill -9 would, just before its n-th rename or deletion.
 */
public final class HaltingFileSystem extends LocalFileSystem {
  static final int HALTED = 137;
  private static final AtomicInteger CHANGES = new AtomicInteger();

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    count();
    return super.rename(from, to);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    count();
    return super.delete(path, recursive);
  }

  private static void count() {
    System.out.println("change " + CHANGES.incrementAndGet());
    if (CHANGES.get() == Integer.getInteger("halt.at", 0)) {
      Runtime.getRuntime().halt(HALTED);
    }
  }
}

package org.fbsbl.config;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;

/**
 * The .crc file that Hadoop writes beside a local file: a CRC-32 for each chunk. Hadoop's own check
 * cannot tell damage from the sums that stay behind when a user replaces the file.
 */
public final class CrcFile {
  private static final int MAGIC = 0x63726300; // "crc\0"
  private static final int HEADER_BYTES = 8;
  private static final int BUFFER_BYTES = 1 << 16;

  private CrcFile() {}

  /**
   * Throws if the file is damaged. The sums are taken for an earlier file's if their number is
   * wrong, or if they are older than the file and most of them fail.
   */
  public static void verify(Path file) throws IOException {
    Path crc = file.resolveSibling("." + file.getFileName() + ".crc");
    if (!Files.isReadable(crc) || Files.size(crc) < HEADER_BYTES) {
      return;
    }
    try (DataInputStream sums = new DataInputStream(open(crc))) {
      int chunkBytes = sums.readInt() == MAGIC ? sums.readInt() : 0;
      long chunks = (Files.size(crc) - HEADER_BYTES) / Integer.BYTES;
      if (chunkBytes <= 0 || chunks != (Files.size(file) + chunkBytes - 1) / chunkBytes) {
        return;
      }
      long failed = failures(file, (int) Math.min(chunkBytes, Files.size(file)), chunks, sums);
      boolean replaced =
          2 * failed > chunks
              && Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(crc)) > 0;
      if (failed > 0 && !replaced) {
        throw new IOException(
            "it is damaged: it does not match the checksums in "
                + crc.getFileName()
                + ". If it was changed on purpose, delete that file.");
      }
    }
  }

  private static long failures(Path file, int chunkBytes, long chunks, DataInputStream sums)
      throws IOException {
    byte[] chunk = new byte[chunkBytes];
    CRC32 sum = new CRC32();
    long failed = 0;
    try (InputStream in = open(file)) {
      for (long i = 0; i < chunks; i++) {
        sum.reset();
        sum.update(chunk, 0, in.readNBytes(chunk, 0, chunkBytes));
        failed += (int) sum.getValue() == sums.readInt() ? 0 : 1;
      }
    }
    return failed;
  }

  private static InputStream open(Path file) throws IOException {
    return new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
  }
}

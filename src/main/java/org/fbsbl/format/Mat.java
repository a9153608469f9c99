package org.fbsbl.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** MATLAB's files: versions 5 to 7, and 7.3, which is HDF5. */
final class Mat {
  private static final int HEADER_BYTES = 128;
  private static final int COMPRESSED = 15;

  private Mat() {}

  static void load(Path path, ArrayFile file) throws IOException {
    String start;
    try (InputStream in = Files.newInputStream(path)) {
      start = new String(in.readNBytes(HEADER_BYTES), StandardCharsets.ISO_8859_1);
    }
    if (start.startsWith("MATLAB 7.3")) {
      Hdf5.load(path, file);
    } else if (start.endsWith("IM") || start.endsWith("MI")) {
      loadVersion5(
          path, start.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN, file);
    } else {
      throw new FormatException(
          "it is not a MAT file of version 5 to 7.3; in MATLAB or Octave, save it with -v7");
    }
  }

  /** Compressed variables are unpacked into a scratch file, so memory does not limit them. */
  private static void loadVersion5(Path path, ByteOrder order, ArrayFile file) throws IOException {
    Path scratch = file.scratchFile();
    try (FileChannel in = FileChannel.open(path);
        FileChannel out =
            FileChannel.open(scratch, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      Mat5Variables plain = new Mat5Variables(path, in, order, file);
      Mat5Variables unpacked = new Mat5Variables(scratch, out, order, file);
      for (long at = HEADER_BYTES; at + 8 <= in.size(); ) {
        Mat5Variables.Part part = plain.partAt(at);
        if (part.type() == COMPRESSED) {
          long start = out.position();
          inflate(in.position(part.start()), out);
          unpacked.add(unpacked.partAt(start), null);
        } else {
          plain.add(part, null);
        }
        at = part.end();
        if (at > in.size()) {
          throw Mat5Variables.damaged("it ends before its last variable does");
        }
      }
    }
  }

  /** To the stream's very end, which is where zlib checks its sum. */
  private static void inflate(FileChannel in, FileChannel out) throws IOException {
    Inflater inflater = new Inflater();
    try {
      new InflaterInputStream(Channels.newInputStream(in), inflater, 1 << 16)
          .transferTo(Channels.newOutputStream(out));
      if (!inflater.finished()) {
        throw Mat5Variables.damaged("a compressed variable breaks off");
      }
    } finally {
      inflater.end();
    }
  }
}

package org.fbsbl.campaign.recording;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.format.FormatException;

/**
 * The header of a WAV file: RIFF, its big-endian form RIFX, or RF64. The JDK's reader takes only
 * the first, and trusts its lengths. Integers are scaled to ±1.
 */
final class Wav {
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int EXTENSIBLE = 0xfffe;
  private static final int CHUNK_HEADER = 8;
  private static final long UNKNOWN_LENGTH = 0xffffffffL;

  /** Recorders write a handful before the data. */
  private static final int MOST_CHUNKS = 1000;

  private static final int PROBES = 16;
  private static final int PROBED_NUMBERS = 1024;

  private final FSDataInputStream in;
  private final long length;
  private final ByteOrder order;

  private Wav(FSDataInputStream in, long length) throws IOException {
    this.in = in;
    this.length = length;
    if (length < 12
        || !List.of("RIFF", "RIFX", "RF64", "BW64").contains(tag(0))
        || !tag(8).equals("WAVE")) {
      throw new FormatException(
          "it is no WAV file, nor FLAC. Convert other sound to one of these, or describe bare"
              + " samples with recording.raw");
    }
    order = tag(0).equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  static Recording read(FileSystem fileSystem, Path file) throws IOException {
    try (FSDataInputStream in = fileSystem.open(file)) {
      return new Wav(in, fileSystem.getFileStatus(file).getLen()).recording(file);
    } catch (EOFException e) {
      throw new FormatException("it ends within its header", e);
    }
  }

  private Recording recording(Path file) throws IOException {
    ByteBuffer format = null;
    long start = -1;
    long bytes = 0;
    boolean cutShort = false;
    long longLength = UNKNOWN_LENGTH;
    long at = 12;
    for (int chunk = 0;
        chunk < MOST_CHUNKS && at + CHUNK_HEADER <= length && (format == null || start < 0);
        chunk++) {
      long size = size(at);
      switch (tag(at)) {
        case "fmt " -> format = bytes(at + CHUNK_HEADER, (int) Math.min(size, 40));
        case "ds64" -> longLength = bytes(at + 2 * CHUNK_HEADER, Long.BYTES).getLong();
        case "data" -> {
          start = at + CHUNK_HEADER;
          long claimed = size == UNKNOWN_LENGTH ? longLength : size;
          cutShort = claimed > length - start && !isPlaceholder(claimed);
          size = dataLength(start, claimed);
          bytes = size;
        }
        default -> {}
      }
      at = next(at + CHUNK_HEADER, size);
    }
    if (format == null || format.limit() < 16 || start < 0) {
      throw new FormatException("it has no " + (start < 0 ? "data" : "whole fmt") + " chunk");
    }
    int channels = Short.toUnsignedInt(format.getShort(2));
    long rate = Integer.toUnsignedLong(format.getInt(4));
    if (channels == 0 || rate == 0) {
      throw new FormatException("its header gives " + channels + " channels at " + rate + " Hz");
    }
    Encoding encoding = probed(encoding(format, channels), start, bytes);
    long samples = bytes / channels / encoding.bytes();
    return new Recording(
        Set.of(file),
        List.of(
            new Stretch(
                new SampleSource.Interleaved(file, start, channels, encoding),
                samples,
                (double) rate,
                0,
                0)),
        cutShort);
  }

  /** A number that reaches into the spare bits settles them for the file's quiet stretches too. */
  private Encoding probed(Encoding claimed, long start, long bytes) throws IOException {
    long numbers = bytes / claimed.width();
    for (int probe = 0; probe < PROBES && claimed.spare() >= Byte.SIZE; probe++) {
      long first = numbers * probe / PROBES;
      int count = (int) Math.min(PROBED_NUMBERS, numbers - first) * claimed.width();
      byte[] some = bytes(start + first * claimed.width(), count).array();
      if (!claimed.fittedTo(some, count).lowAligned()) {
        return claimed.topAligned();
      }
    }
    return claimed;
  }

  /** A writer that cannot seek back claims about 2 or 4 GB. */
  private static boolean isPlaceholder(long claimed) {
    return Math.abs(claimed - (1L << 31)) < 1 << 16 || Math.abs(claimed - (1L << 32)) < 1 << 16;
  }

  /**
   * A recorder that was cut off leaves a length of nothing, of everything, or of its last update. A
   * true one ends at the file's end or at a chunk.
   */
  private long dataLength(long start, long claimed) throws IOException {
    long rest = length - start;
    if (claimed < 0 || claimed > rest) {
      return rest;
    }
    boolean ends =
        isChunk(next(start, claimed))
            || (claimed > 0 && (rest - claimed < CHUNK_HEADER || isTag(start + claimed)));
    return ends ? claimed : rest;
  }

  /** Some programs append an ID3 tag that is no chunk. */
  private boolean isTag(long at) throws IOException {
    return tag(at).startsWith("ID3") || tag(at).startsWith("TAG");
  }

  /** Chunks start at even places, but some writers forget the padding. */
  private long next(long start, long size) throws IOException {
    return size % 2 == 1 && !isChunk(start + size) ? start + size + 1 : start + size;
  }

  private boolean isChunk(long at) throws IOException {
    return at + CHUNK_HEADER <= length
        && tag(at).matches("[A-Za-z_][ -~]{3}")
        && size(at) <= length - at;
  }

  private Encoding encoding(ByteBuffer format, int channels) throws FormatException {
    int code = Short.toUnsignedInt(format.getShort(0));
    if (code == EXTENSIBLE && format.limit() >= 28) {
      // In a big-endian file, sox swaps the bytes of the code alone, not of the GUID's first field.
      code = Short.toUnsignedInt(format.getShort(format.getShort(24) != 0 ? 24 : 26));
    }
    if (code != PCM && code != FLOAT) {
      throw new FormatException(
          String.format(
              Locale.ROOT,
              "it is compressed (WAV format 0x%04x); convert it to PCM or floats",
              code));
    }
    int bits = Short.toUnsignedInt(format.getShort(14));
    int block = Short.toUnsignedInt(format.getShort(12));
    int width =
        block % channels == 0 && 8 * block >= bits * channels ? block / channels : (bits + 7) / 8;
    if (code == FLOAT
        ? width != Float.BYTES && width != Double.BYTES
        : width < 1 || width > Long.BYTES) {
      throw new FormatException("its samples have " + bits + " bits, which no WAV file's do");
    }
    return new Encoding(
        code == FLOAT
            ? Encoding.Kind.FLOAT
            : width == 1 ? Encoding.Kind.UNSIGNED : Encoding.Kind.SIGNED,
        width,
        order.equals(ByteOrder.BIG_ENDIAN),
        false,
        code == FLOAT ? 1 : Math.scalb(1.0, 1 - 8 * width),
        Math.max(0, 8 * width - Math.max(bits, 1)));
  }

  private long size(long chunk) throws IOException {
    return Integer.toUnsignedLong(bytes(chunk + 4, 4).getInt());
  }

  private String tag(long at) throws IOException {
    byte[] tag = new byte[4];
    in.readFully(at, tag);
    return new String(tag, StandardCharsets.ISO_8859_1);
  }

  private ByteBuffer bytes(long at, int count) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(at, bytes);
    return ByteBuffer.wrap(bytes).order(order);
  }
}

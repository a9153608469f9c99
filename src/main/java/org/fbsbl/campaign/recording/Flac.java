package org.fbsbl.campaign.recording;

import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.fbsbl.format.FormatException;
import org.fbsbl.linalg.Matrix;

/**
 * A FLAC file (RFC 9639), scaled to ±1. The decoders for Java are unmaintained or under the LGPL.
 *
 * @param start the byte of its first frame
 * @param end its length in bytes
 */
record Flac(Path file, long start, long end, int channels, int bits, int blockSize)
    implements SampleSource {
  private static final long MAGIC = 0x664c6143;
  private static final long ID3 = 0x494433;

  /**
   * Empty for a file of another kind. Its length is that of its whole frames, whatever its header
   * says.
   */
  static Optional<Recording> read(FileSystem fileSystem, Path file) throws IOException {
    long end = fileSystem.getFileStatus(file).getLen();
    try (OpenFiles files = new OpenFiles(fileSystem)) {
      BitReader in = new BitReader(files.of(file), end);
      if (end < 10 || !isFlac(in)) {
        return Optional.empty();
      }
      long at = in.position();
      in.unsigned(48);
      int blockSize = (int) in.unsigned(16);
      in.unsigned(48);
      long rate = in.unsigned(20);
      int channels = 1 + (int) in.unsigned(3);
      int bits = 1 + (int) in.unsigned(5);
      long claimed = in.unsigned(36);
      for (boolean last = false; !last; ) {
        in.mark(at);
        last = in.unsigned(8) >= 0x80;
        at += 4 + in.unsigned(24);
      }
      if (rate == 0) {
        throw new FormatException("its header gives no sample rate");
      }
      Flac flac = new Flac(file, at, end, channels, bits, blockSize);
      long samples = flac.length(in);
      return Optional.of(
          new Recording(
              Set.of(file),
              List.of(new Stretch(flac, samples, (double) rate, 0, 0)),
              samples < claimed));
    } catch (EOFException e) {
      throw new FormatException("it ends within its header", e);
    }
  }

  @Override
  public boolean isComplex() {
    return false;
  }

  @Override
  public Matrix read(OpenFiles files, long first, int count, int[] chosen) throws IOException {
    BitReader in = new BitReader(files.of(file), end);
    Matrix all = Matrix.zeros(count, chosen.length, false);
    double scale = Math.scalb(1.0, 1 - bits);
    long at = before(in, first);
    for (long next = first; next < first + count; ) {
      FlacBlock block = from(in, at).orElse(null);
      if (block == null || block.first() > next) {
        throw new FormatException("its FLAC file is damaged at sample " + next);
      }
      for (; next < Math.min(block.next(), first + count); next++) {
        for (int n = 0; n < chosen.length; n++) {
          all.set(
              (int) (next - first),
              n,
              scale * (double) block.channels()[chosen[n]][(int) (next - block.first())],
              0);
        }
      }
      at = block.end();
    }
    return all;
  }

  /** Some programs put an ID3 tag first, whose length has seven bits to the byte. */
  private static boolean isFlac(BitReader in) throws IOException {
    long tag = 0;
    if (in.unsigned(24) == ID3) {
      in.unsigned(24);
      for (int i = 0; i < 4; i++) {
        tag = (tag << 7) | in.unsigned(8);
      }
      tag += 10;
    }
    in.mark(tag);
    return in.unsigned(32) == MAGIC;
  }

  private long length(BitReader in) throws IOException {
    long samples = 0;
    for (long back = frameBytes();
        samples == 0 && back < 2 * (end - start) + frameBytes() + 1;
        back *= 2) {
      for (Optional<FlacBlock> block = from(in, Math.max(start, end - back));
          block.isPresent();
          block = from(in, block.get().end())) {
        samples = block.get().next();
      }
    }
    return samples;
  }

  /**
   * A byte shortly before the frame that holds a sample. Frames are about even in size, so it
   * interpolates.
   */
  private long before(BitReader in, long sample) throws IOException {
    long low = start;
    long high = end;
    long lowSample = 0;
    double bytesPerSample = channels * bits / 16.0;
    while (high - low > frameBytes() && sample - lowSample > 2L * blockSize) {
      long guess = low + (long) (bytesPerSample * (double) (sample - lowSample - blockSize));
      long at = guess > low && guess < high - (high - low) / 16 ? guess : (low + high) / 2;
      FlacBlock block = from(in, at).orElse(null);
      if (block == null || block.first() > sample) {
        high = at;
      } else {
        low = block.start();
        lowSample = block.first();
      }
      if (block != null && block.first() > 0) {
        bytesPerSample = (double) (block.start() - start) / (double) block.first();
      }
    }
    return low;
  }

  /** The first whole frame at or after a byte. */
  private Optional<FlacBlock> from(BitReader in, long first) throws IOException {
    for (long at = first; at < end; at++) {
      Optional<FlacBlock> block = FlacBlock.at(in, at, this);
      if (block.isPresent()) {
        return block;
      }
    }
    return Optional.empty();
  }

  /** About the most that a frame takes. */
  private long frameBytes() {
    return 64 + (long) blockSize * channels * bits / 8;
  }
}

package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.fbsbl.linalg.Matrix;

/** Where the samples of some channels lie. */
public sealed interface SampleSource
    permits SampleSource.Interleaved, SampleSource.SideBySide, SampleSource.IqPairs, Flac {
  int channels();

  boolean isComplex();

  /** The value of one code of unsigned samples; 0 for others. */
  default double unsignedCode() {
    return 0;
  }

  /** Some samples of some channels, as samples × channels. */
  Matrix read(OpenFiles files, long first, int count, int[] chosen) throws IOException;

  /** Sample by sample, from an offset in a file. */
  record Interleaved(Path file, long offset, int channels, Encoding encoding)
      implements SampleSource {
    private static final int CHUNK_BYTES = 1 << 20;

    @Override
    public boolean isComplex() {
      return encoding.complex();
    }

    @Override
    public double unsignedCode() {
      return encoding.kind() == Encoding.Kind.UNSIGNED ? encoding.scale() : 0;
    }

    @Override
    public Matrix read(OpenFiles files, long first, int count, int[] chosen) throws IOException {
      Matrix all = Matrix.zeros(count, chosen.length, encoding.complex());
      int stride = channels * encoding.bytes();
      byte[] chunk = new byte[stride * Math.max(1, Math.min(count, CHUNK_BYTES / stride))];
      for (int done = 0; done < count; done += chunk.length / stride) {
        int now = Math.min(count - done, chunk.length / stride);
        files.of(file).readFully(offset + (first + done) * stride, chunk, 0, now * stride);
        Encoding stored = encoding.fittedTo(chunk, now * stride);
        for (int n = 0; n < chosen.length; n++) {
          for (int i = 0, at = chosen[n] * encoding.bytes(); i < now; i++, at += stride) {
            all.set(
                done + i,
                n,
                stored.number(chunk, at),
                encoding.complex() ? stored.number(chunk, at + encoding.width()) : 0);
          }
        }
      }
      return encoding.complex() ? MidScale.centre(all, unsignedCode()) : all;
    }
  }

  /** The channels of several sources, one after the other. */
  record SideBySide(List<SampleSource> parts) implements SampleSource {
    @Override
    public int channels() {
      return parts.stream().mapToInt(SampleSource::channels).sum();
    }

    @Override
    public boolean isComplex() {
      return parts.get(0).isComplex();
    }

    @Override
    public double unsignedCode() {
      return parts.get(0).unsignedCode();
    }

    @Override
    public Matrix read(OpenFiles files, long first, int count, int[] chosen) throws IOException {
      List<Matrix> columns = new ArrayList<>();
      for (int channel : chosen) {
        int part = 0;
        int own = channel;
        for (; own >= parts.get(part).channels(); part++) {
          own -= parts.get(part).channels();
        }
        columns.add(parts.get(part).read(files, first, count, new int[] {own}));
      }
      return Matrix.beside(count, columns);
    }
  }

  /** Real channels as I and Q in turn. */
  record IqPairs(SampleSource real) implements SampleSource {
    @Override
    public int channels() {
      return real.channels() / 2;
    }

    @Override
    public boolean isComplex() {
      return true;
    }

    @Override
    public Matrix read(OpenFiles files, long first, int count, int[] chosen) throws IOException {
      Matrix parts =
          real.read(
              files,
              first,
              count,
              Arrays.stream(chosen).flatMap(n -> IntStream.of(2 * n, 2 * n + 1)).toArray());
      Matrix pairs = Matrix.zeros(count, chosen.length, true);
      for (int n = 0; n < chosen.length; n++) {
        for (int i = 0; i < count; i++) {
          pairs.set(i, n, parts.re(i, 2 * n), parts.re(i, 2 * n + 1));
        }
      }
      return MidScale.centre(pairs, real.unsignedCode());
    }
  }
}

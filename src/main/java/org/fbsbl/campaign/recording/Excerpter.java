package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.description.Excerpts;
import org.fbsbl.description.Spectrum;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Gathers short excerpts of recordings, with all their channels and bands, for the check of a job's
 * description.
 */
public final class Excerpter {
  private static final int MOST_VALUES = 1 << 19;
  private static final int FEWEST_TRANSFORMS = 24;

  private static final int LOWEST_BIN = 3;
  private static final int RADIO_FFT = 64;

  private final List<Spectrum> spectra = new ArrayList<>();
  private final List<Matrix> samples = new ArrayList<>();
  private @Nullable Cutting first;
  private int count;

  /** A second, or for a slow recording a frame. Those unlike the first are left out. */
  public void add(Cutting cutting, OpenFiles files, long frame) throws IOException {
    first = Objects.requireNonNullElse(first, cutting);
    Stretch stretch = cutting.stretch();
    if (cutting.defect() != null
        || stretch.rateHz() != first.stretch().rateHz()
        || stretch.channels() != first.stretch().channels()
        || Arrays.stream(cutting.channels())
            .anyMatch(channel -> channel >= Excerpts.MOST_CHANNELS)) {
      return;
    }
    int[] channels =
        IntStream.range(0, Math.min(Excerpts.MOST_CHANNELS, stretch.channels())).toArray();
    long start = frame * cutting.length();
    int length =
        (int)
            Math.min(
                Math.min(
                    stretch.samples() - start,
                    Math.min(cutting.length(), Math.max(Math.round(stretch.rateHz()), 4096))),
                MOST_VALUES / channels.length / (stretch.source().isComplex() ? 8 : 1));
    Matrix excerpt = cutting.samples(files, start, length, channels);
    Stft own = cutting.stft();
    int size =
        Integer.highestOneBit(
            Math.min(own == null ? RADIO_FFT : own.size(), 2 * length / FEWEST_TRANSFORMS));
    if (excerpt.isComplex()) {
      samples.add(
          Entries.at(
                  excerpt, IntStream.range(0, Math.min(length, 4096)).toArray(), cutting.channels())
              .adjoint()
              .conjugate());
    }
    if (size < 4 * LOWEST_BIN) {
      if (own == null) {
        spectra.add(Spectrum.of(count++, 1, 0, excerpt.adjoint().conjugate(), length));
      }
      return;
    }
    int highest = (int) (0.45 * size);
    int stride = Excerpts.stride(highest, channels.length);
    int[] bins =
        IntStream.rangeClosed(excerpt.isComplex() ? -highest : LOWEST_BIN, highest)
            .filter(bin -> bin % stride == 0)
            .toArray();
    double[] late =
        Arrays.stream(channels)
            .map(channel -> ArrayUtils.indexOf(cutting.channels(), channel))
            .mapToDouble(n -> n < 0 ? 0 : cutting.fraction(n))
            .toArray();
    Matrix y = new Stft(size, bins, 1).of(excerpt, late).withRows(bins.length * channels.length);
    for (int b = 0; b < bins.length; b++) {
      double offset = bins[b] * stretch.rateHz() / size;
      spectra.add(
          Spectrum.of(
              count,
              own == null ? 1 : stretch.centreHz() + offset,
              offset,
              y.rowRange(b * channels.length, channels.length),
              y.columns()));
    }
    count++;
  }

  public Optional<Excerpts> excerpts() {
    return Optional.ofNullable(first)
        .map(
            cutting -> {
              double[] bands = cutting.frequenciesHz();
              return new Excerpts(
                  spectra,
                  samples,
                  cutting.channels(),
                  bands.length == 0
                      ? new double[] {0, Double.POSITIVE_INFINITY}
                      : new double[] {StatUtils.min(bands), StatUtils.max(bands)},
                  cutting.stretch().rateHz());
            });
  }
}

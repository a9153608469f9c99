package org.fbsbl.description;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.array.ArrayModel;

/**
 * What a few frames of a campaign hold.
 *
 * @param spectra of recordings, also beyond the job's band
 * @param samples some of each frame, as sensors × time; none where that says nothing of I and Q
 * @param channels those that the job takes for its sensors
 * @param bandHz those that the job solves
 * @param rateHz 0 unless they are recordings
 */
public record Excerpts(
    List<Spectrum> spectra, List<Matrix> samples, int[] channels, double[] bandHz, double rateHz) {
  /** The check costs their square. */
  public static final int MOST_CHANNELS = 64;

  private static final int MOST_SNAPSHOTS = 4096;

  /** A covariance is taken to average so many, which is enough to count as exact here. */
  private static final int AVERAGED = 500;

  /** The bands' covariances hold about so many entries at most, for each frame. */
  private static final int MOST_ENTRIES = 1 << 15;

  /** From one band that is taken to the next. */
  public static int stride(int bands, int channels) {
    return 1 + bands * channels * channels / MOST_ENTRIES;
  }

  /** From frames of a table. */
  static Excerpts of(ArrayModel model, List<Frame> frames) {
    int sensors = model.rows().orElseThrow();
    double[] bands = model.listening().orElseThrow().fixedHz();
    List<Spectrum> spectra = new ArrayList<>();
    List<Matrix> samples = new ArrayList<>();
    for (int i = 0; i < frames.size(); i++) {
      Matrix given = frames.get(i).y().withGaps(model.dictionaryFor(frames.get(i)).rows());
      Matrix all = model.observe(frames.get(i), given, !Double.isFinite(given.norm())).data();
      Matrix y =
          Matrix.ofColumns(all, 0, Math.min(MOST_SNAPSHOTS, all.columns()), true)
              .scaled(1 / (all.norm() + Double.MIN_NORMAL));
      for (int band = 0; band < Math.max(1, bands.length); band += stride(bands.length, sensors)) {
        spectra.add(
            Spectrum.of(
                i,
                bands.length == 0 ? 1 : bands[band],
                bands.length == 0 ? 0 : bands[band],
                y.rowRange(band * sensors, sensors),
                model.isAveraged() ? AVERAGED : y.columns()));
      }
      if (bands.length == 0 && !model.isAveraged()) {
        samples.add(y);
      }
    }
    return new Excerpts(
        spectra,
        samples,
        IntStream.range(0, sensors).toArray(),
        new double[] {0, Double.POSITIVE_INFINITY},
        0);
  }

  boolean isInBand(Spectrum spectrum) {
    return spectrum.hz() >= bandHz[0] && spectrum.hz() <= bandHz[1];
  }

  /** Each channel's mean power. */
  double[] powers() {
    return IntStream.range(0, spectra.get(0).covariance().rows())
        .mapToDouble(
            n ->
                spectra.stream()
                    .mapToDouble(one -> one.covariance().re(n, n))
                    .average()
                    .orElseThrow())
        .toArray();
  }
}

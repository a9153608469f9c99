package org.fbsbl.campaign.recording;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.Framing;
import org.fbsbl.model.array.Geometry;

/** The band and the transform for a recording, where the job leaves them open. */
final class TransformChoice {
  /** Sound has the level that it would have if sampled at this rate. */
  private static final double REFERENCE_RATE_HZ = 16_000;

  /** Speech holds still for about so many seconds. */
  private static final double SOUND_WINDOW = 0.032;

  private static final int RADIO_FFT = 64;

  /**
   * A transform lasts so many times as long as a wave takes to cross the array, so that all sensors
   * hear the same stretch of it.
   */
  private static final double CROSSINGS = 10;

  /**
   * A bin hears two more to either side, so the lowest ones are no narrow bands, and a steep
   * spectrum makes their waves look fast.
   */
  private static final int LOWEST_BIN = 6;

  /** In the band. */
  private static final double FEWEST_BINS = 12;

  /** Of the sample rate, to either side. Beyond it lies the edge of the converter's filter. */
  private static final double PASSBAND = 0.45;

  /** Speech, and most noise, has little above. */
  private static final double HIGHEST_SOUND_HZ = 8000;

  private TransformChoice() {}

  static Stft stft(Stretch stretch, Framing framing) throws FormatException {
    boolean sound = stretch.centreHz() == 0 && !stretch.source().isComplex();
    double[] band = band(stretch, framing, sound);
    int size = Objects.requireNonNullElse(framing.fft(), size(stretch, framing, sound, band));
    if (sound && framing.bandHz() == null && framing.fft() == null && !framing.speechOnly()) {
      band[0] =
          Math.max(band[0], Math.min(band[1] / 2, (LOWEST_BIN - 0.5) * stretch.rateHz() / size));
    }
    int[] bins = bins(stretch, framing, band, size);
    return new Stft(
        size,
        bins,
        sound && framing.calibratesLevel() ? Math.sqrt(REFERENCE_RATE_HZ / stretch.rateHz()) : 1);
  }

  /**
   * The usual transform, or a longer one for a large array or a narrow band, as far as a given
   * frame allows.
   */
  private static int size(Stretch stretch, Framing framing, boolean sound, double[] band) {
    int usual = sound ? smooth(SOUND_WINDOW * stretch.rateHz()) : RADIO_FFT;
    if (framing.speechOnly() || framing.model().fixedHz().length > 0) {
      return usual;
    }
    double crossing = framing.model().apertureS();
    double seconds = Math.max(CROSSINGS * crossing, FEWEST_BINS / (band[1] - band[0]));
    double longest =
        Objects.requireNonNullElse(framing.seconds(), stretch.samples() / stretch.rateHz()) / 4;
    // A remnant that holds no narrow band keeps the full transform, and so gives no frame.
    boolean remnant = framing.seconds() == null && longest * band[1] < LOWEST_BIN;
    return Math.max(
        usual, smooth((remnant ? seconds : Math.min(seconds, longest)) * stretch.rateHz()));
  }

  private static double[] band(Stretch stretch, Framing framing, boolean sound)
      throws FormatException {
    double below = stretch.source().isComplex() ? 1 : 0;
    double lowest = Math.max(0, stretch.centreHz() - below * stretch.rateHz() / 2);
    double highest = stretch.centreHz() + stretch.rateHz() / 2;
    if (sound
        && framing.assumesLight()
        && highest * framing.model().apertureS() < Geometry.LEAST_APERTURE) {
      throw new FormatException(
          "it looks like sound, but a SigMF recording is taken to travel at the speed of light."
              + " Give model.speed_m_s, such as 343 for air");
    }
    double[] fixed = framing.model().fixedHz();
    double[] band =
        fixed.length > 0
            ? new double[] {StatUtils.min(fixed), StatUtils.max(fixed)}
            : framing.bandHz();
    if (band == null) {
      double[] usable = framing.model().usableHz();
      double top =
          Math.min(
              sound ? HIGHEST_SOUND_HZ : highest, stretch.centreHz() + PASSBAND * stretch.rateHz());
      double bottom = stretch.centreHz() - below * PASSBAND * stretch.rateHz();
      // An array that is too small or too large for all of the recording gets all of it.
      band =
          usable[0] < top / 2 && bottom < usable[1] / 2
              ? new double[] {Math.max(bottom, usable[0]), Math.min(top, usable[1])}
              : new double[] {Math.max(lowest, bottom), top};
    }
    if (stretch.centreHz() <= 0 && stretch.source().isComplex()) {
      throw new FormatException(
          "it has no centre frequency (core:frequency, or recording.raw.frequency_hz), which a"
              + " wideband model needs; with model.frequency_hz the model is narrowband");
    }
    if (band[0] < lowest || band[1] > highest) {
      throw new FormatException(
          String.format(
              Locale.ROOT,
              "at its sample rate of %,.0f Hz it holds %,.0f to %,.0f Hz, but the job asks for"
                  + " %,.0f to %,.0f Hz",
              stretch.rateHz(),
              lowest,
              highest,
              band[0],
              band[1]));
    }
    return band;
  }

  private static int[] bins(Stretch stretch, Framing framing, double[] band, int size)
      throws FormatException {
    double step = stretch.rateHz() / size;
    double[] fixed = framing.model().fixedHz();
    // The bins at 0 Hz and at half the sample rate hold no phase.
    int[] bins =
        fixed.length > 0
            ? Arrays.stream(fixed)
                .mapToInt(frequency -> (int) Math.round((frequency - stretch.centreHz()) / step))
                .toArray()
            : IntStream.rangeClosed(
                    (int) Math.ceil((band[0] - stretch.centreHz()) / step),
                    (int) Math.floor((band[1] - stretch.centreHz()) / step))
                .filter(bin -> bin != 0 && 2 * Math.abs(bin) < size)
                .toArray();
    if (bins.length == 0) {
      throw new FormatException(
          String.format(
              Locale.ROOT,
              "its bins lie %,.1f Hz apart, and none in recording.band_hz; widen that, or raise"
                  + " recording.fft",
              step));
    }
    return bins;
  }

  /** The nearest length that is 4, 5, 6 or 7 times a power of two, which is quick to transform. */
  private static int smooth(double samples) {
    int unit = Math.max(2, Integer.highestOneBit((int) Math.min(samples, 1 << 20)) / 4);
    return unit * (int) Math.max(2, Math.min(8, Math.round(samples / unit)));
  }
}

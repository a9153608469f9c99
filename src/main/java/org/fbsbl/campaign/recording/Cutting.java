package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.hadoop.fs.PositionedReadable;
import org.fbsbl.config.Limits;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.Framing;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.array.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * A stretch as a job's frames.
 *
 * @param length of a frame, in samples
 * @param stft null for a narrowband model
 * @param defect why its frames are rejected, if they are
 */
public record Cutting(
    Stretch stretch, int[] channels, int length, @Nullable Stft stft, @Nullable String defect) {
  /** A carrier that is off by this share moves a source at 45° by 0.06°. */
  public static final double CARRIER_TOLERANCE = 1e-3;

  /** Sound has the level that it would have if sampled at this rate. */
  private static final double REFERENCE_RATE_HZ = 16_000;

  /** Speech holds still for about so many seconds. */
  private static final double SOUND_WINDOW = 0.032;

  private static final int RADIO_FFT = 64;

  /**
   * A transform lasts so many times as long as a wave takes to cross the array, so that all sensors
   * hear the same stretch of it.
   */
  private static final double CROSSINGS = 4;

  // What a transform gives at least in the band, and a frame in each band.
  private static final double FEWEST_BINS = 12;
  private static final double FEWEST_TRANSFORMS = 16;

  /** Of the sample rate, to either side. Beyond it lies the edge of the converter's filter. */
  private static final double PASSBAND = 0.45;

  /** Speech, and most noise, has little above. */
  private static final double HIGHEST_SOUND_HZ = 8000;

  /** Throws {@link FormatException} with the reason if the job cannot take it. */
  public static Cutting of(Stretch stretch, Framing framing) throws FormatException {

    if (framing.model().narrowband() && !stretch.encoding().complex()) {
      throw new FormatException(
          "its samples are real, but a narrowband model takes I and Q. For a wideband one, give"
              + " positions_m and no frequency_hz");
    }
    Stft stft = framing.model().narrowband() ? null : stft(stretch, framing);
    double seconds =
        Objects.requireNonNullElse(
            framing.seconds(),
            stft == null ? 1 : Math.ceil(FEWEST_TRANSFORMS / 2 * stft.size() / stretch.rateHz()));
    double length = Math.min(Math.rint(seconds * stretch.rateHz()), Integer.MAX_VALUE);
    int shortest = stft == null ? 1 : 2 * stft.size();
    double values =
        framing.model().sensors()
            * Math.min(length, (double) stretch.samples())
            * (stft == null ? 1 : Math.max(1, 2.0 * stft.bins().length / stft.size()));
    if (length < shortest || values > Limits.FRAME_VALUES) {
      throw new FormatException(
          String.format(
              Locale.ROOT,
              "at its sample rate of %,.0f Hz, recording.frame_s must be %s %.3g s",
              stretch.rateHz(),
              length < shortest ? "at least" : "at most",
              length < shortest
                  ? shortest / stretch.rateHz()
                  : Math.min(length, (double) stretch.samples())
                      / stretch.rateHz()
                      * Limits.FRAME_VALUES
                      / values));
    }
    return new Cutting(
        stretch, channels(stretch, framing), (int) length, stft, offCarrier(stretch, framing));
  }

  private static @Nullable String offCarrier(Stretch stretch, Framing framing) {
    double carrier = framing.carrierHz();
    return carrier > 0
            && stretch.centreHz() > 0
            && Math.abs(carrier - stretch.centreHz())
                > stretch.rateHz() / 2 + CARRIER_TOLERANCE * carrier
        ? String.format(
            Locale.ROOT,
            "its capture's carrier is %.0f Hz, expected model.frequency_hz, %.0f Hz; without that"
                + " key each capture is solved at its own",
            stretch.centreHz(),
            carrier)
        : null;
  }

  /** A last piece of at least half the length is a frame too. */
  public long frames() {
    return (stretch.samples() + length / 2) / length;
  }

  /** The time after its last frame. */
  public double unusedS() {
    return (double) Math.max(0, stretch.samples() - frames() * length) / stretch.rateHz();
  }

  public double startS(long frame) {
    return stretch.startS() + (double) (frame * length) / stretch.rateHz();
  }

  /** Of a frame's bands; empty for a narrowband model. */
  public double[] frequenciesHz() {
    return stft == null
        ? new double[0]
        : Arrays.stream(stft.bins())
            .mapToDouble(bin -> stretch.centreHz() + bin * stretch.rateHz() / stft.size())
            .toArray();
  }

  /** For a wideband model, the frames, the transform and the band. */
  public Optional<String> describe() {
    double[] bands = frequenciesHz();
    return Optional.ofNullable(stft)
        .map(
            transform ->
                String.format(
                    Locale.ROOT,
                    "At %,.0f Hz: frames of %.3g s, transforms of %d samples, and %d band(s) from"
                        + " %s to %s Hz.",
                    stretch.rateHz(),
                    length / stretch.rateHz(),
                    transform.size(),
                    bands.length,
                    hertz(bands[0]),
                    hertz(bands[bands.length - 1])));
  }

  private static String hertz(double value) {
    return String.format(Locale.ROOT, value < 100 ? "%.3g" : "%,.0f", value);
  }

  /** In a frame of the full length. */
  public long values() {
    long samples = Math.min(length, stretch.samples());
    return channels.length
        * (stft == null
            ? samples
            : (long) stft.bins().length * Math.max(1, stft.transforms(samples)));
  }

  public FlatMatrix read(PositionedReadable in, long frame) throws IOException {
    Matrix samples =
        stretch.read(
            in,
            frame * length,
            (int) Math.min(length, stretch.samples() - frame * length),
            channels);
    return stft == null ? FlatMatrix.of("y", samples.adjoint().conjugate()) : stft.of(samples);
  }

  private static int[] channels(Stretch stretch, Framing framing) throws FormatException {
    int[] chosen = framing.channels();
    int needed =
        chosen == null ? framing.model().sensors() : Arrays.stream(chosen).max().orElseThrow() + 1;
    if (stretch.channels() < needed || (chosen == null && stretch.channels() > needed)) {
      throw new FormatException(
          "it has "
              + stretch.channels()
              + (stretch.channels() == 1 ? " channel" : " channels")
              + ", but "
              + (chosen != null
                  ? "recording.channels names channel " + (needed - 1) + ", counting from 0"
                  : "the model has "
                      + needed
                      + " sensors"
                      + (stretch.channels() > needed
                          ? "; say which they are with recording.channels"
                          : "")));
    }
    return chosen == null ? IntStream.range(0, needed).toArray() : chosen;
  }

  private static Stft stft(Stretch stretch, Framing framing) throws FormatException {
    boolean sound = stretch.centreHz() == 0 && !stretch.encoding().complex();
    double[] band = band(stretch, framing, sound);
    int size = Objects.requireNonNullElse(framing.fft(), size(stretch, framing, sound, band));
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
    return Math.max(usual, smooth(Math.min(seconds, longest) * stretch.rateHz()));
  }

  private static double[] band(Stretch stretch, Framing framing, boolean sound)
      throws FormatException {
    double below = stretch.encoding().complex() ? 1 : 0;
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
    if (stretch.centreHz() <= 0 && stretch.encoding().complex()) {
      throw new FormatException("its capture has no core:frequency, which a wideband model needs");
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

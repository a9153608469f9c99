package org.fbsbl.campaign.recording;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.fbsbl.config.Limits;
import org.fbsbl.format.FormatException;
import org.fbsbl.job.Corrections;
import org.fbsbl.job.Framing;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.FlatMatrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.RecordingNeeds;
import org.fbsbl.solver.core.Condensed;
import org.jspecify.annotations.Nullable;

/**
 * A stretch as a job's frames.
 *
 * @param length of a frame, in samples
 * @param stft null for a narrowband model
 * @param defect why its frames are rejected, if they are
 */
public record Cutting(
    Stretch stretch,
    int[] channels,
    Corrections corrections,
    int length,
    @Nullable Stft stft,
    @Nullable String defect) {
  /** A carrier that is off by this share moves a source at 45° by 0.06°. */
  public static final double CARRIER_TOLERANCE = 1e-3;

  /**
   * Of a frame of one band. With more, its amplitudes would outweigh the recording, and a few
   * frames a small heap.
   */
  private static final long MOST_HELD = 1 << 21;

  /** In a frame of the default length. */
  private static final double FEWEST_TRANSFORMS = 16;

  /** Throws {@link FormatException} with the reason if the job cannot take it. */
  public static Cutting of(Stretch stretch, Framing framing) throws FormatException {

    if (framing.model().narrowband() && !stretch.source().isComplex()) {
      throw new FormatException(
          "its samples are real, but a narrowband model takes I and Q. For a wideband one, give"
              + " positions_m and no frequency_hz; if its channels are I and Q in turn, set"
              + " recording.iq: true");
    }
    Stft stft = framing.model().narrowband() ? null : TransformChoice.stft(stretch, framing);
    double seconds =
        Objects.requireNonNullElse(
            framing.seconds(),
            stft == null
                ? 1
                : Math.ceil(
                    Math.min(
                            FEWEST_TRANSFORMS / 2 * stft.size(),
                            Math.max(2.0 * stft.size(), (double) stretch.samples()))
                        / stretch.rateHz()));
    double length = Math.min(Math.rint(seconds * stretch.rateHz()), Integer.MAX_VALUE);
    int shortest = stft == null ? 1 : 2 * stft.size();
    double values =
        framing.model().sensors()
            * Math.min(length, (double) stretch.samples())
            * (stft == null ? 1 : Math.max(1, 2.0 * stft.bins().length / stft.size()));
    if (length < shortest || (values > Limits.FRAME_VALUES && !stretch.source().isComplex())) {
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
        stretch,
        channels(stretch, framing),
        framing.corrections(),
        (int) length,
        stft,
        offCarrier(stretch, framing));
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
    long values = values(Math.min(length, stretch.samples()));
    return isAveraged(values)
        ? (long) (channels.length + Condensed.STRETCHES)
            * channels.length
            * (stft == null ? 1 : stft.bins().length)
        : values;
  }

  private boolean isAveraged(long values) {
    return values > (stft == null ? MOST_HELD : Limits.FRAME_VALUES);
  }

  private long values(long samples) {
    return channels.length
        * (stft == null
            ? samples
            : (long) stft.bins().length * Math.max(1, stft.transforms(samples)));
  }

  /** Throws {@link FormatException} if its samples are damaged. */
  public Frame read(OpenFiles files, long frame) throws IOException {
    int count = (int) Math.min(length, stretch.samples() - frame * length);
    Map<String, double[]> lists =
        new HashMap<>(
            Map.of(
                RecordingNeeds.FREQUENCIES,
                frequenciesHz(),
                RecordingNeeds.CENTRE,
                new double[] {stretch.centreHz()}));
    FlatMatrix y;
    if (isAveraged(values(count))) {
      Averager averager = new Averager(channels.length, count, stft);
      y = averager.standIn((first, some) -> snapshots(files, frame * length + first, some));
      lists.put(RecordingNeeds.AVERAGED, new double[] {averager.snapshots()});
    } else {
      y = snapshots(files, frame * length, count);
    }
    return new Frame(y, null, null, null, new Frame.Truth(null, null, null, null, lists));
  }

  /**
   * Of any of the recording's channels, as samples × channels. The sensors' whole samples of delay
   * and their I and Q are put right.
   */
  public Matrix samples(OpenFiles files, long first, int count, int[] wanted) throws IOException {
    int[] sensors =
        Arrays.stream(wanted).map(channel -> ArrayUtils.indexOf(channels, channel)).toArray();
    long[] shifts =
        Arrays.stream(sensors)
            .mapToLong(n -> n < 0 ? 0 : Math.round(corrections.delayS(n) * stretch.rateHz()))
            .toArray();
    Matrix all = Matrix.zeros(count, wanted.length, stretch.source().isComplex());
    for (long shift : Arrays.stream(shifts).distinct().toArray()) {
      int[] alike = IntStream.range(0, wanted.length).filter(n -> shifts[n] == shift).toArray();
      long from = Math.max(0, first + shift);
      int held = (int) Math.max(0, Math.min(stretch.samples(), first + shift + count) - from);
      Matrix read =
          stretch
              .source()
              .read(files, from, held, Arrays.stream(alike).map(n -> wanted[n]).toArray());
      for (int k = 0; k < alike.length && held > 0; k++) {
        all.setBlock((int) (from - first - shift), alike[k], read, 0, held, k, 1);
      }
    }
    for (int n = 0; n < wanted.length; n++) {
      if (all.isComplex() && sensors[n] >= 0 && corrections.swaps(sensors[n])) {
        for (int i = 0; i < count; i++) {
          all.set(i, n, all.im(i, n), all.re(i, n));
        }
      }
    }
    return all;
  }

  /** What a sensor's delay has beyond whole samples, in samples. */
  public double fraction(int sensor) {
    double delay = corrections.delayS(sensor) * stretch.rateHz();
    return delay - (double) Math.round(delay);
  }

  private FlatMatrix snapshots(OpenFiles files, long first, int count) throws IOException {
    double[] late = IntStream.range(0, channels.length).mapToDouble(this::fraction).toArray();
    if (stft != null) {
      return stft.of(samples(files, first, count, channels), late);
    }
    int margin = FractionalDelay.margin(late);
    Matrix samples = samples(files, first - margin, count + 2 * margin, channels);
    return FlatMatrix.of("y", FractionalDelay.undone(samples, late).adjoint().conjugate());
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
                              + (stretch.channels() == 2 * needed && !stretch.source().isComplex()
                                  ? ", or pair I and Q with recording.iq"
                                  : "")
                          : stretch.channels() == 1
                              ? "; recording.channel_files joins one file for each sensor"
                              : "")));
    }
    return chosen == null ? IntStream.range(0, needed).toArray() : chosen;
  }
}

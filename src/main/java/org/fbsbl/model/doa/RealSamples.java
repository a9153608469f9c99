package org.fbsbl.model.doa;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Mistake;
import org.jspecify.annotations.Nullable;

/** Samples without an imaginary part, in which a wave and its mirror image are the same. */
record RealSamples() implements Mistake {
  @Override
  public boolean isPlainToSee() {
    return true;
  }

  @Override
  public Optional<Found> in(List<Frame> frames) {
    boolean real =
        frames.stream().anyMatch(frame -> hasSignal(frame.y().re()))
            && frames.stream().noneMatch(frame -> hasSignal(frame.y().im()));
    return real
        ? Optional.of(
            new Found(
                "real_samples",
                "the samples are real (y_im is absent or zero), so every source also appears"
                    + " mirrored",
                "Give complex samples: I and Q, one bin of an FFT, or the analytic signal of a"
                    + " Hilbert transform."))
        : Optional.empty();
  }

  private static boolean hasSignal(double @Nullable [] part) {
    return part != null && Arrays.stream(part).anyMatch(value -> Math.abs(value) > 0);
  }
}

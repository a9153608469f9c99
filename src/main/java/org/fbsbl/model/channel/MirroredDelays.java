package org.fbsbl.model.channel;

import java.util.List;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.LayoutHypothesis;
import org.fbsbl.model.Mistake;
import org.fbsbl.solver.Dictionary;

/**
 * A channel with I and Q exchanged, which mirrors its delays. That shows only where the range is
 * one-sided.
 */
record MirroredDelays(Dictionary dictionary) implements Mistake {
  @Override
  public Optional<Found> in(List<Frame> frames) {
    return LayoutHypothesis.isOtherBetter(frames, this::readings)
        ? Optional.of(
            new Found(
                "conjugate",
                "the channel fits far better with I and Q exchanged, as its paths lie at the"
                    + " negatives of model.delay_range_s",
                "model.swap_iq: true"))
        : Optional.empty();
  }

  private Optional<LayoutHypothesis.Rivals> readings(Frame frame) {
    Matrix y = LayoutHypothesis.samples(frame, dictionary.rows());
    return Optional.of(
        new LayoutHypothesis.Rivals(
            new LayoutHypothesis(dictionary, y), new LayoutHypothesis(dictionary, y.conjugate())));
  }
}

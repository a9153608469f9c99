package org.fbsbl.model.doa;

import java.util.List;
import java.util.Optional;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Model;

/** Covariances that are read as snapshots. */
record HermitianSamples(Model model) implements Mistake {
  @Override
  public boolean isPlainToSee() {
    return true;
  }

  @Override
  public Optional<Found> in(List<Frame> frames) {
    return frames.stream().allMatch(this::isHermitian)
        ? Optional.of(
            new Found(
                "covariance",
                "the frames are square and Hermitian, as covariances are, but are read as"
                    + " snapshots",
                "model.data: covariance"))
        : Optional.empty();
  }

  private boolean isHermitian(Frame frame) {
    Matrix y = frame.y().withGapsZeroed(model.dictionaryFor(frame).rows());
    return y.norm() > 0 && Entries.isHermitian(y.rowRange(0, model.rows().orElseThrow()));
  }
}

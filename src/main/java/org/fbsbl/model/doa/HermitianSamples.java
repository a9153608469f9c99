package org.fbsbl.model.doa;

import java.util.List;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Mistake;
import org.fbsbl.model.Model;
import org.fbsbl.solver.core.SampleCovariance;

/** Covariances that are read as snapshots. */
record HermitianSamples(Model model) implements Mistake {
  @Override
  public Optional<String> warning(List<Frame> frames) {
    return frames.stream().allMatch(this::isHermitian)
        ? Optional.of(
            "the frames are square and Hermitian, as covariances are, but are read as snapshots. If"
                + " they are covariances, set model.data: covariance.")
        : Optional.empty();
  }

  private boolean isHermitian(Frame frame) {
    Matrix y = frame.y().withGapsZeroed(model.dictionaryFor(frame).rows());
    return y.norm() > 0 && SampleCovariance.isHermitian(y.rowRange(0, model.rows().orElseThrow()));
  }
}

package org.fbsbl.model;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.fbsbl.linalg.Entries;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Dictionary;

/** Frames that hold J × N values, where the model reads N × J. */
public record Transposition(Model model) implements Mistake {
  /** A square frame has the same purity both ways, but for rounding. */
  private static final double ALIKE = 0.999;

  /** Of the power. */
  private static final double EXPLAINED = 0.1;

  /** The mean of fewer snapshots is mostly signal. */
  private static final int FEWEST_FOR_OFFSETS = 4;

  @Override
  public Optional<Found> in(List<Frame> frames) {
    if (!frames.stream().allMatch(this::hasAListForEachColumn)
        && !LayoutHypothesis.isOtherBetter(frames, this::readings)) {
      return Optional.empty();
    }
    return Optional.of(
        new Found(
            "transposed",
            String.format(
                Locale.ROOT,
                "the frames seem to be transposed: they fit as %2$ss × %1$ss, but are read as %1$ss"
                    + " × %2$ss",
                model.terms().row(),
                model.terms().column()),
            "Transpose each before it is flattened (MATLAB's Y(:) goes by columns), or swap row and"
                + " column in import's --axes."));
  }

  private boolean hasAListForEachColumn(Frame frame) {
    int rows = model.dictionaryFor(frame).rows();
    FlatMatrix y = frame.y();
    return y.lists() != rows && (long) y.lists() * rows == y.re().length;
  }

  private Optional<LayoutHypothesis.Rivals> readings(Frame frame) {
    Dictionary dictionary = model.dictionaryFor(frame);
    Matrix given = LayoutHypothesis.samples(frame, dictionary.rows());
    if (given.columns() == 1) {
      return Optional.empty();
    }
    if (model.isSensorArray() && given.columns() >= FEWEST_FOR_OFFSETS) {
      // Once transposed, the sensors' offsets would pass for a source at broadside.
      given = Entries.centred(given);
    }
    Matrix other =
        Matrix.ofRowMajor(
                given.columns(), given.rowMajorRe(), given.isComplex() ? given.rowMajorIm() : null)
            .adjoint()
            .conjugate();
    // The same holds for any slow signal, which however has the lower rank as it is given, or is
    // well explained so.
    LayoutHypothesis asGiven = new LayoutHypothesis(dictionary, given);
    return model.isSensorArray()
            && (purity(other) < ALIKE * purity(given)
                || (given.columns() > given.rows() && asGiven.fit().residual() < EXPLAINED))
        ? Optional.empty()
        : Optional.of(
            new LayoutHypothesis.Rivals(asGiven, new LayoutHypothesis(dictionary, other)));
  }

  /** 1 for a frame of rank one, and less the more evenly its power spreads over directions. */
  private static double purity(Matrix y) {
    Matrix unit = y.scaled(1 / y.norm());
    return (y.columns() <= y.rows() ? unit : unit.adjoint()).gram().energy();
  }
}

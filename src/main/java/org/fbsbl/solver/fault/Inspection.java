package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.List;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.RowCorrelation;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/** A fit, held still while explanations are tried on it. All residuals are in the fit's units. */
public final class Inspection {
  /** With fewer rows beyond the fit's columns, a residual tells nothing of where it came from. */
  private static final int FEWEST_FREE_ROWS = 2;

  private static final double FLAT = 1e-9;

  final Cleaning cleaning;
  final Problem problem;
  private final ActiveSet set;
  private final Matrix signatures;
  private @Nullable Residual residual;

  /** {@code set} is for the frame under {@code cleaning}. */
  public Inspection(Cleaning cleaning, ActiveSet set) {
    this.cleaning = cleaning;
    this.set = set;
    problem = set.support().problem();
    signatures = set.support().signatures();
  }

  public boolean isTelling() {
    return problem.rows() - set.support().width() >= FEWEST_FREE_ROWS;
  }

  public Residual residual() {
    if (residual == null) {
      boolean reusable = problem.noise().shape().isWhite() && problem.lanes().size() == 1;
      residual =
          reusable
              ? new Residual(
                  problem.data(), signatures, set.factor(0), fit(), problem.measuredShare())
              : residualUnder(cleaning);
    }
    return residual;
  }

  /** The set has it already, unless it was given the snapshots in a mixed form. */
  private Residual.Fit fit() {
    return problem.lanes().get(0).data() == problem.data()
        ? new Residual.Fit(set.whitened(0), set.residual(0))
        : Residual.Fit.of(problem.data(), signatures, set.factor(0));
  }

  /** How many of the residual's rows count as independent: N² / ‖C‖² of N. */
  double independentRows() {
    RowCorrelation correlation = cleaning.rows().correlation();
    if (correlation == null) {
      return residual().freeRows;
    }
    Matrix matrix = correlation.matrix(cleaning.rows().kept());
    return residual().freeRows * (matrix.rows() / matrix.energy());
  }

  /** By the same blocks, which also fit a baseline if there is one. */
  Residual residualUnder(Cleaning other) {
    NoiseShape weighting = other.rows().weighting();
    Matrix columns =
        weighting.whiten(
            other.rows().baseline()
                ? Matrix.beside(
                    signatures.rows(), List.of(signatures, RowNoise.ones(signatures.rows())))
                : signatures);
    double[] ridges = Arrays.copyOf(set.support().perColumn(set.ridges(), 1), columns.columns());
    Arrays.fill(ridges, signatures.columns(), ridges.length, FLAT);
    return new Residual(
        weighting.whiten(other.cleaned()).scaled(1 / problem.scale()),
        columns,
        InverseFactor.of(columns.gram(), ridges),
        problem.measuredShare());
  }
}

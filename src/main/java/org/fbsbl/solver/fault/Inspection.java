package org.fbsbl.solver.fault;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ActiveSet;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.noise.NoiseShape;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/** A fit, held still while explanations are tried on it. All residuals are in the fit's units. */
public final class Inspection {
  /** With fewer rows beyond the fit's columns, a residual tells nothing of where it came from. */
  private static final int FEWEST_FREE_ROWS = 2;

  private static final double FLAT = 1e-9;

  final Faults faults;
  final Problem problem;
  private final ActiveSet set;
  private final Matrix signatures;
  private @Nullable Residual residual;

  /** {@code set} is for the frame under {@code faults}. */
  public Inspection(Faults faults, ActiveSet set) {
    this.faults = faults;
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
              ? new Residual(problem.frame().scaled(1 / problem.scale()), signatures, set.factor(0))
              : residualUnder(faults);
    }
    return residual;
  }

  /** By the same blocks, which also fit a baseline if there is one. */
  Residual residualUnder(Faults other) {
    NoiseShape weighting = other.rows().weighting();
    double[] ridges = set.support().perColumn(set.ridges(), 1);
    Matrix columns = signatures;
    if (other.rows().baseline()) {
      columns = Matrix.beside(columns.rows(), List.of(columns, RowNoise.ones(columns.rows())));
      ridges = DoubleStream.concat(Arrays.stream(ridges), DoubleStream.of(FLAT)).toArray();
    }
    columns = weighting.whiten(columns);
    return new Residual(
        weighting.whiten(other.cleaned()).scaled(1 / problem.scale()),
        columns,
        InverseFactor.of(columns.gram(), ridges));
  }
}

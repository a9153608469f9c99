package org.fbsbl.model;

import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.Estimate;

/** An estimate in its model's terms. Amplitudes have one row for each source or path. */
public sealed interface Recovery {
  /** The weights on the model's grid, M × J. */
  Matrix weights();

  int[] support();

  record Linear(Estimate estimate, Matrix weights) implements Recovery {
    @Override
    public int[] support() {
      return estimate.support();
    }
  }

  /** Angles or delays, which are the taps of the kept blocks. */
  sealed interface Located extends Recovery {
    Taps taps();

    @Override
    default Matrix weights() {
      return taps().onGrid();
    }

    @Override
    default int[] support() {
      return taps().support();
    }
  }

  record Directions(Taps taps, double[] anglesDeg, double[] deviationsDeg, boolean wraps)
      implements Located {}

  record Paths(Taps taps, Matrix channel, double rmsDelaySpread) implements Located {}
}

package org.fbsbl.model;

import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** An estimate in its model's terms. */
public interface Recovery {
  /** The weights on the model's grid, M × J. */
  Matrix weights();

  int[] support();

  /** Of what the model is after; null without its truth. */
  default @Nullable Double nmse(Frame.Truth truth) {
    return truth.x() == null ? null : truth.x().nmseOf(weights());
  }

  /** Null without true angles, or for a model that has none. */
  default @Nullable Double ospaDeg(Frame.Truth truth) {
    return null;
  }

  /** Sources or paths, each at a position. */
  interface Located extends Recovery {
    Arrivals arrivals();

    @Override
    default Matrix weights() {
      return arrivals().onGrid();
    }

    @Override
    default int[] support() {
      return arrivals().support();
    }
  }
}

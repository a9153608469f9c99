package org.fbsbl.solver.core;

import org.fbsbl.linalg.Matrix;

/** A few columns that have a frame's Y Yᴴ, which is all that independent snapshots tell. */
public sealed interface Root permits Condensed, SampleCovariance {
  /** Y Q. */
  Matrix columns();

  int snapshots();

  /** Qᴴ 1, or zeros if that is not known. */
  Matrix constant();

  /** From rows in these columns to rows in those of the frame as it was given. */
  Matrix bySnapshot(Matrix rows);

  /** The same for a few snapshots that follow each other. */
  Matrix excerpt(Matrix rows);
}

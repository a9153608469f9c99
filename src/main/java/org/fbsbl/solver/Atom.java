package org.fbsbl.solver;

import org.fbsbl.linalg.Matrix;

/** A block as a candidate for one frame's model, or as a member of it. */
sealed interface Atom permits GridAtom, FreeAtom {
  /** Its index in the dictionary, or that of the nearest block. */
  int block();

  int size();

  /** Ψᵢ. */
  Matrix columns();

  /** The energy of one of its columns, which are orthogonal. */
  double power(int column);

  /** Ψᵢᴴ Y, as a new matrix. */
  Matrix matched(int lane);

  /** Ψ_Aᴴ Ψᵢ. */
  Matrix gramWith(Support support);

  default int rank() {
    int rank = 0;
    for (int column = 0; column < size(); column++) {
      rank += power(column) > 0 ? 1 : 0;
    }
    return rank;
  }
}

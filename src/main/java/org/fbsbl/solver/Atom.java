package org.fbsbl.solver;

import org.fbsbl.linalg.Matrix;

/** A block as a candidate for one frame's model, or as a member of it. */
sealed interface Atom permits GridAtom {
  /** Its index in the dictionary. */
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
}

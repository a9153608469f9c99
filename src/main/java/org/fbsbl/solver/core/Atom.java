package org.fbsbl.solver.core;

import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.dictionary.Basis;

/** A block as a candidate for one frame's model, or as a member of it. */
public interface Atom {
  /** Its index in the dictionary, or that of the nearest block. */
  int block();

  int size();

  /** Ψᵢ. */
  Matrix columns();

  /** Ψᵢ before whitening. */
  default Matrix signature() {
    return columns();
  }

  /** What the dictionary's columns were divided by to make it. */
  default double scale(Basis basis) {
    return basis.scale(block());
  }

  /** The same block for another form of the frame. */
  default Atom in(Problem other) {
    return other.atom(block());
  }

  /** False for one that is fitted, but lies outside the range that is wanted. */
  default boolean isListed() {
    return true;
  }

  /** Ψᵢᴴ Ψᵢ, as a new matrix that is complex if the dictionary is. */
  Matrix gram();

  /** How many directions its columns span. */
  int rank();

  /** Ψᵢᴴ Y, as a new matrix. */
  Matrix matched(int lane);

  /** Ψ_Aᴴ Ψᵢ. */
  Matrix gramWith(Support support);

  /** Ψ_Aᴴ Ψ_A, for a support of atoms of this kind. */
  Matrix gramOf(Support support);
}

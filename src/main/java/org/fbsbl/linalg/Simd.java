package org.fbsbl.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vectors that the kernels work in. */
final class Simd {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > Kernels.LANES
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_PREFERRED;
  static final int WIDTH = SPECIES.length();

  private Simd() {}
}

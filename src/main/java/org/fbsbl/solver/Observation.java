package org.fbsbl.solver;

import java.util.OptionalDouble;
import org.fbsbl.linalg.Matrix;

/** The data Y of one frame, N × J, with what else is known about it. */
public final class Observation {
  private final Matrix data;
  private final OptionalDouble noiseVariance;

  private Observation(Matrix data, OptionalDouble noiseVariance) {
    this.data = data;
    this.noiseVariance = noiseVariance;
  }

  public static Observation of(Matrix y) {
    if (y.columns() == 0 || !Double.isFinite(y.norm())) {
      throw new IllegalArgumentException("the frame is empty, or holds NaN or infinity");
    }
    return new Observation(y, OptionalDouble.empty());
  }

  /** The variance of one sample's noise in this frame; it overrides the solver's. */
  public Observation withNoiseVariance(double variance) {
    return new Observation(
        data, OptionalDouble.of(Settings.positive("the noise variance", variance)));
  }

  public Matrix data() {
    return data;
  }

  OptionalDouble noiseVariance() {
    return noiseVariance;
  }
}

package org.fbsbl.solver;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.Noise;
import org.jspecify.annotations.Nullable;

/** The data Y of one frame, N × J, with what else is known about it. */
public final class Observation {
  private final Matrix data;
  private final OptionalDouble noiseVariance;

  private final int @Nullable [] trueSupport;

  private Observation(Matrix data, OptionalDouble noiseVariance, int @Nullable [] trueSupport) {
    this.trueSupport = trueSupport;
    this.data = data;
    this.noiseVariance = noiseVariance;
  }

  public static Observation of(Matrix y) {
    if (y.columns() == 0 || !Double.isFinite(y.norm())) {
      throw new IllegalArgumentException("the frame is empty, or holds NaN or infinity");
    }
    return new Observation(y, OptionalDouble.empty(), null);
  }

  /** The variance of one sample's noise in this frame; it overrides the solver's. */
  public Observation withNoiseVariance(double variance) {
    return new Observation(data, OptionalDouble.of(checkedVariance(variance)), trueSupport);
  }

  /** The active blocks, which only {@link Algorithm#ORACLE} reads. */
  public Observation withTrueSupport(int... blocks) {
    return new Observation(data, noiseVariance, Arrays.stream(blocks).distinct().toArray());
  }

  int[] trueSupport(int blocks) {
    if (trueSupport == null
        || Arrays.stream(trueSupport).anyMatch(block -> block < 0 || block >= blocks)) {
      throw new IllegalArgumentException(
          "the oracle needs the true support, among blocks 0 to " + (blocks - 1));
    }
    return trueSupport;
  }

  public Matrix data() {
    return data;
  }

  /** The solver's noise, with what this frame knows of it. */
  Noise noise(Noise usual) {
    return noiseVariance.isPresent() ? usual.withVariance(noiseVariance.getAsDouble()) : usual;
  }

  static double checkedVariance(double variance) {
    if (!(variance > 0 && Double.isFinite(variance))) {
      throw new IllegalArgumentException(
          "the noise variance must be positive and finite, but is " + variance);
    }
    return variance;
  }
}

package org.fbsbl.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.noise.Noise;
import org.jspecify.annotations.Nullable;

/** The data Y of one frame, N × J, with what else is known about it. */
public final class Observation {
  private final Matrix data;
  private final BitSet missing;
  private final OptionalDouble noiseVariance;

  private final int @Nullable [] trueSupport;

  private Observation(
      Matrix data, BitSet missing, OptionalDouble noiseVariance, int @Nullable [] trueSupport) {
    this.trueSupport = trueSupport;
    this.data = data;
    this.missing = missing;
    this.noiseVariance = noiseVariance;
  }

  public static Observation of(Matrix y) {
    if (y.columns() == 0 || !Double.isFinite(y.norm())) {
      throw new IllegalArgumentException("the frame is empty, or holds NaN or infinity");
    }
    return new Observation(y, new BitSet(), OptionalDouble.empty(), null);
  }

  /** A frame that is solved without its NaN samples, which {@link #data} has as zeros. */
  public static Observation skippingNan(Matrix y) {
    Matrix data = y.copy();
    BitSet missing = new BitSet();
    for (int j = 0; j < y.columns(); j++) {
      for (int i = 0; i < y.rows(); i++) {
        if (Double.isNaN(y.re(i, j)) || Double.isNaN(y.im(i, j))) {
          data.set(i, j, 0, 0);
          missing.set(i + j * y.rows());
        }
      }
    }
    if (missing.cardinality() == (long) y.rows() * y.columns()) {
      throw new IllegalArgumentException("every sample of the frame is missing");
    }
    return new Observation(of(data).data, missing, OptionalDouble.empty(), null);
  }

  /** The variance of one sample's noise in this frame; it overrides the solver's. */
  public Observation withNoiseVariance(double variance) {
    return new Observation(
        data, missing, OptionalDouble.of(checkedVariance(variance)), trueSupport);
  }

  /** The active blocks, which only {@link Algorithm#ORACLE} reads. */
  public Observation withTrueSupport(int... blocks) {
    return new Observation(
        data, missing, noiseVariance, Arrays.stream(blocks).distinct().toArray());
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

  BitSet missing() {
    return missing;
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

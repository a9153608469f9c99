package org.fbsbl.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.SampleCovariance;
import org.fbsbl.solver.noise.Noise;
import org.jspecify.annotations.Nullable;

/** The data Y of one frame, N × J, with what else is known about it. */
public final class Observation {
  private final Matrix data;
  private final BitSet missing;
  private final OptionalDouble noiseVariance;

  private final int @Nullable [] trueSupport;

  private final Kind kind;

  /** What the data are. */
  sealed interface Kind {}

  record Samples() implements Kind {}

  record Averaged(OptionalInt snapshots) implements Kind {}

  private Observation(
      Matrix data,
      BitSet missing,
      OptionalDouble noiseVariance,
      int @Nullable [] trueSupport,
      Kind kind) {
    this.kind = kind;
    this.trueSupport = trueSupport;
    this.data = data;
    this.missing = missing;
    this.noiseVariance = noiseVariance;
  }

  public static Observation of(Matrix y) {
    if (y.columns() == 0 || !Double.isFinite(y.norm())) {
      throw new IllegalArgumentException("the frame is empty, or holds NaN or infinity");
    }
    return new Observation(y, new BitSet(), OptionalDouble.empty(), null, new Samples());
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
    return new Observation(of(data).data, missing, OptionalDouble.empty(), null, new Samples());
  }

  /**
   * A frame of which only the sample covariance is known: the N × N mean of y yᴴ over some
   * snapshots. Its {@link #data} are N columns with that covariance, and an estimate's weights are
   * for those.
   *
   * @param snapshots empty to let the misfit tell
   */
  public static Observation ofCovariance(Matrix covariance, OptionalInt snapshots) {
    return ofBands(covariance, snapshots, SampleCovariance::standIn);
  }

  /** The same, if the diagonal was removed or holds the sensors' own noise. */
  public static Observation ofCovarianceOffDiagonal(Matrix covariance, OptionalInt snapshots) {
    // The noise that is filled in has the misfit as its sampling error, for any count.
    int count = snapshots.orElse(100 * covariance.columns());
    return ofBands(
        covariance,
        OptionalInt.of(count),
        band -> SampleCovariance.standIn(SampleCovariance.completed(band, count)));
  }

  /**
   * The {@link #data} of a covariance, which may follow the means of eight stretches of its
   * snapshots. For recordings; not public API.
   */
  public static Observation ofStandIn(Matrix standIn, int snapshots) {
    return new Observation(
        of(standIn).data,
        new BitSet(),
        OptionalDouble.empty(),
        null,
        new Averaged(OptionalInt.of(snapshots)));
  }

  /** A wideband frame has one covariance below the other. */
  private static Observation ofBands(
      Matrix covariances, OptionalInt snapshots, UnaryOperator<Matrix> standIn) {
    int size = of(covariances).data.columns();
    if (covariances.rows() % size != 0) {
      throw new IllegalArgumentException(
          "the covariance is " + covariances + ", expected a square matrix");
    }
    if (snapshots.orElse(1) < 1) {
      throw new IllegalArgumentException(
          "the number of snapshots must be positive, but is " + snapshots.getAsInt());
    }
    Matrix data = Matrix.zeros(covariances.rows(), size, covariances.isComplex());
    for (int first = 0; first < data.rows(); first += size) {
      data.setBlock(first, 0, standIn.apply(covariances.rowRange(first, size)));
    }
    return new Observation(
        data, new BitSet(), OptionalDouble.empty(), null, new Averaged(snapshots));
  }

  /** The variance of one sample's noise in this frame; it overrides the solver's. */
  public Observation withNoiseVariance(double variance) {
    return new Observation(
        data, missing, OptionalDouble.of(checkedVariance(variance)), trueSupport, kind);
  }

  /** The active blocks, which only {@link Algorithm#ORACLE} reads. */
  public Observation withTrueSupport(int... blocks) {
    return new Observation(
        data, missing, noiseVariance, Arrays.stream(blocks).distinct().toArray(), kind);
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

  Observation withData(Matrix other) {
    return new Observation(other, missing, noiseVariance, trueSupport, kind);
  }

  Kind kind() {
    return kind;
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

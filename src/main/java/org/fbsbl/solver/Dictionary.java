package org.fbsbl.solver;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * The matrix Φ, its division into blocks, and the correlation of the weights.
 *
 * <p>Immutable and safe to share between threads. It keeps what it derives from Φ, such as the Gram
 * matrix, so use one instance for all frames, and leave the matrix unchanged.
 */
public final class Dictionary implements Serializable {
  private static final long serialVersionUID = 1;

  private final Matrix matrix;
  private final int[] offsets;
  private final Correlation blockCorrelation;
  private final Correlation snapshotCorrelation;
  private transient @Nullable Basis basis;
  private transient @Nullable Covariance lastSnapshotCovariance;

  private Dictionary(
      Matrix matrix, int[] offsets, Correlation blockCorrelation, Correlation snapshotCorrelation) {
    this.matrix = matrix;
    this.offsets = offsets;
    this.blockCorrelation = blockCorrelation;
    this.snapshotCorrelation = snapshotCorrelation;
  }

  /** A dictionary in which each column is a block. */
  public static Dictionary of(Matrix phi) {
    if (phi.rows() == 0 || phi.columns() == 0) {
      throw new IllegalArgumentException("the dictionary is empty: " + phi);
    }
    if (!Double.isFinite(phi.norm())) {
      throw new IllegalArgumentException("the dictionary holds NaN or infinity");
    }
    int[] offsets = IntStream.rangeClosed(0, phi.columns()).toArray();
    return new Dictionary(phi, offsets, Correlation.NONE, Correlation.NONE);
  }

  public Dictionary inBlocksOf(int size) {
    if (size <= 0 || columns() % size != 0) {
      throw new IllegalArgumentException(
          "the dictionary's " + columns() + " columns do not divide into blocks of " + size);
    }
    int[] sizes = new int[columns() / size];
    Arrays.fill(sizes, size);
    return inBlocks(sizes);
  }

  public Dictionary inBlocks(int... sizes) {
    long total = Arrays.stream(sizes).asLongStream().sum();
    if (total != columns() || Arrays.stream(sizes).anyMatch(size -> size <= 0)) {
      throw new IllegalArgumentException(
          "block sizes must be positive and add up to the dictionary's "
              + columns()
              + " columns, but add up to "
              + total);
    }
    int[] starts = new int[sizes.length + 1];
    for (int i = 0; i < sizes.length; i++) {
      starts[i + 1] = starts[i] + sizes[i];
    }
    return new Dictionary(matrix, starts, blockCorrelation, snapshotCorrelation);
  }

  /** Sets the correlation between the weights of a block. Set the blocks first. */
  public Dictionary withBlockCorrelation(Correlation correlation) {
    for (int block = 0; block < blocks(); block++) {
      if (correlation instanceof Correlation.Given given
          && given.matrix().rows() != blockSize(block)) {
        throw new IllegalArgumentException(
            "the block correlation is "
                + given.matrix()
                + ", but block "
                + block
                + " has "
                + blockSize(block)
                + " weights");
      }
    }
    return new Dictionary(matrix, offsets, correlation, snapshotCorrelation);
  }

  /** Sets the correlation between the columns of X. */
  public Dictionary withSnapshotCorrelation(Correlation correlation) {
    return new Dictionary(matrix, offsets, blockCorrelation, correlation);
  }

  public Matrix matrix() {
    return matrix;
  }

  public int rows() {
    return matrix.rows();
  }

  public int columns() {
    return matrix.columns();
  }

  public int blocks() {
    return offsets.length - 1;
  }

  public int blockStart(int block) {
    return offsets[block];
  }

  public int blockSize(int block) {
    return offsets[block + 1] - offsets[block];
  }

  public Correlation snapshotCorrelation() {
    return snapshotCorrelation;
  }

  public Correlation blockCorrelation() {
    return blockCorrelation;
  }

  synchronized Basis basis() {
    if (basis == null) {
      basis = new Basis(this);
    }
    return basis;
  }

  /** Null if the snapshots are independent. */
  synchronized @Nullable Covariance snapshotCovariance(int snapshots) {
    if (snapshotCorrelation.equals(Correlation.NONE)) {
      return null;
    }
    if (lastSnapshotCovariance == null || lastSnapshotCovariance.variances().length != snapshots) {
      lastSnapshotCovariance = Covariance.of(snapshotCorrelation, snapshots);
    }
    return lastSnapshotCovariance;
  }
}

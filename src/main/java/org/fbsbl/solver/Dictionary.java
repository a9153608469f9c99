package org.fbsbl.solver;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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
  private final @Nullable Continuum continuum;
  private final boolean refined;
  private final double manifoldLength;
  private final Map<Threshold, Double> thresholds;
  private transient @Nullable Basis basis;

  private Dictionary(Matrix matrix, int[] offsets, @Nullable Continuum continuum, boolean refined) {
    this.matrix = matrix;
    this.offsets = offsets;
    this.continuum = continuum;
    this.refined = refined;
    thresholds = new ConcurrentHashMap<>();
    manifoldLength = continuum == null ? Double.POSITIVE_INFINITY : continuum.length();
    blockCorrelation = Correlation.NONE;
    snapshotCorrelation = Correlation.NONE;
  }

  private Dictionary(
      Dictionary base,
      int[] offsets,
      Correlation blockCorrelation,
      Correlation snapshotCorrelation) {
    this.offsets = offsets;
    this.blockCorrelation = blockCorrelation;
    this.snapshotCorrelation = snapshotCorrelation;
    matrix = base.matrix;
    continuum = base.continuum;
    refined = base.refined;
    manifoldLength = base.manifoldLength;
    thresholds = base.thresholds;
    basis =
        offsets == base.offsets && blockCorrelation.equals(base.blockCorrelation)
            ? base.basis
            : null;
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
    return new Dictionary(phi, offsets, null, false);
  }

  /**
   * A manifold's columns on a grid, in blocks of {@code taps} neighbours. With {@code refined}, the
   * adaptive schedule moves blocks off the grid. For the models; not public API.
   */
  public static Dictionary sampling(Manifold manifold, Grid grid, int taps, boolean refined) {
    Matrix phi =
        manifold.responses(IntStream.range(0, grid.points()).mapToDouble(grid::position).toArray());
    return new Dictionary(
        phi, of(phi).inBlocksOf(taps).offsets, new Continuum(manifold, grid, taps), refined);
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
    return new Dictionary(this, starts, blockCorrelation, snapshotCorrelation);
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
    return new Dictionary(this, offsets, correlation, snapshotCorrelation);
  }

  /** Sets the correlation between the columns of X. */
  public Dictionary withSnapshotCorrelation(Correlation correlation) {
    return new Dictionary(this, offsets, blockCorrelation, correlation);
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

  @Nullable Continuum continuum() {
    return continuum;
  }

  int largestBlock() {
    return IntStream.range(0, blocks()).map(this::blockSize).max().orElseThrow();
  }

  boolean learns() {
    return blockCorrelation.equals(Correlation.LEARN)
        || snapshotCorrelation.equals(Correlation.LEARN);
  }

  boolean isRefined() {
    return refined;
  }

  /** The {@link Threshold} for a search over this dictionary. */
  double threshold(double blockShape, double restShape, double falseAlarm) {
    double candidates = refined ? Double.POSITIVE_INFINITY : blocks();
    Threshold threshold =
        new Threshold(blockShape, restShape, candidates, manifoldLength, falseAlarm);
    Double known =
        thresholds.get(threshold); // computeIfAbsent alone may lock, even for a known key.
    return known != null ? known : thresholds.computeIfAbsent(threshold, Threshold::gain);
  }

  synchronized Basis basis() {
    if (basis == null) {
      basis = new Basis(this);
    }
    return basis;
  }

  /** Null if the snapshots are independent. */
  @Nullable Covariance snapshotCovariance(int snapshots) {
    if (snapshotCorrelation.equals(Correlation.NONE)
        || snapshotCorrelation.equals(Correlation.LEARN)) {
      return null;
    }
    return Covariance.of(snapshotCorrelation, snapshots);
  }
}

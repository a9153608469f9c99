package org.fbsbl.solver;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Surroundings;
import org.fbsbl.solver.manifold.Wideband;
import org.fbsbl.solver.wideband.BandDesigns;
import org.jspecify.annotations.Nullable;

/**
 * The matrix Φ, its division into blocks, and the correlation of the weights.
 *
 * <p>Immutable and safe to share between threads. It keeps what it derives from Φ, such as the Gram
 * matrix, so use one instance for all frames, and leave the matrix unchanged.
 */
public final class Dictionary implements Serializable {
  private static final long serialVersionUID = 1;

  private final Design design;

  /** See {@link #withColumnsOf}. */
  private final @Nullable Dictionary joint;

  /** See {@link #inBands}. */
  private final @Nullable BandDesigns bands;

  private Dictionary(Design design) {
    this(design, null, null);
  }

  private Dictionary(Design design, @Nullable Dictionary joint, @Nullable BandDesigns bands) {
    this.design = design;
    this.joint = joint;
    this.bands = bands;
  }

  /** A dictionary in which each column is a block. */
  public static Dictionary of(Matrix phi) {
    if (phi.rows() == 0 || phi.columns() == 0) {
      throw new IllegalArgumentException("the dictionary is empty: " + phi);
    }
    if (!Double.isFinite(phi.norm())) {
      throw new IllegalArgumentException("the dictionary holds NaN or infinity");
    }
    return new Dictionary(Design.of(phi));
  }

  /** A manifold's columns on a grid. For the models; not public API. */
  public static Dictionary sampling(Continuum continuum) {
    return sampling(continuum, Surroundings.NONE);
  }

  /** The same for an array. For the models; not public API. */
  public static Dictionary sampling(Continuum continuum, Surroundings surroundings) {
    return new Dictionary(Design.of(continuum, surroundings));
  }

  /**
   * For blocks that also have a response across a frame's columns. The estimate is then in terms of
   * stacked, whose rows are all of a frame's. For the models; not public API.
   */
  public Dictionary withColumnsOf(Dictionary stacked) {
    return new Dictionary(design, stacked, null);
  }

  /**
   * For frames that hold one band below the other. A component's weights are then bands ×
   * snapshots. For the models; not public API.
   */
  public static Dictionary inBands(Wideband array) {
    BandDesigns bands = new BandDesigns(array);
    return new Dictionary(bands.typical(), null, bands);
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

  /**
   * For weights that come in runs of unknown place and length. Each column stays a block. For the
   * models; not public API.
   */
  public Dictionary inRuns() {
    return new Dictionary(design.inRuns());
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
    return new Dictionary(design.inBlocks(sizes));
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
    return new Dictionary(design.correlated(correlation, snapshotCorrelation()));
  }

  /** Sets the correlation between the columns of X. */
  public Dictionary withSnapshotCorrelation(Correlation correlation) {
    return new Dictionary(design.correlated(blockCorrelation(), correlation));
  }

  public Matrix matrix() {
    return design.operator().matrix();
  }

  public int rows() {
    return design.operator().rows() * (bands == null ? 1 : bands.count());
  }

  public int columns() {
    return design.operator().columns();
  }

  public boolean isComplex() {
    return design.operator().isComplex();
  }

  public int blocks() {
    return design.blocks();
  }

  public int blockStart(int block) {
    return design.blockStart(block);
  }

  public int blockSize(int block) {
    return design.blockSize(block);
  }

  public Correlation snapshotCorrelation() {
    return design.snapshotCorrelation();
  }

  public Correlation blockCorrelation() {
    return design.blockCorrelation();
  }

  Design design() {
    return design;
  }

  Optional<Dictionary> joint() {
    return Optional.ofNullable(joint);
  }

  Optional<BandDesigns> bands() {
    return Optional.ofNullable(bands);
  }
}

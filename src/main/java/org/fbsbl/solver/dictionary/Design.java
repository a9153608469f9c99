package org.fbsbl.solver.dictionary;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.linalg.Operator;
import org.fbsbl.linalg.StoredOperator;
import org.fbsbl.solver.Correlation;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Metric;
import org.fbsbl.solver.manifold.PartialFourier;
import org.fbsbl.solver.manifold.Surroundings;
import org.jspecify.annotations.Nullable;

/**
 * The design matrix Φ with its blocks and the correlation of their weights, and all that is derived
 * from these once for every frame. Immutable and safe to share between threads.
 */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1;

  private final Columns columns;
  private final int[] offsets;
  private final Correlation blockCorrelation;
  private final Correlation snapshotCorrelation;
  private final boolean runs;
  private transient @Nullable Basis basis;
  private transient @Nullable List<PartialFourier> comb;

  /** What stays when blocks or correlations change. */
  private record Columns(
      Operator operator,
      @Nullable Continuum continuum,
      List<Double> sides,
      Map<Shapes, Double> thresholds,
      @Nullable Design everywhere,
      @Nullable Matrix diffuse)
      implements Serializable {}

  /** What tells thresholds apart. A search looks them up so often that the hash is by hand. */
  private record Shapes(double block, double rest, double candidates, double falseAlarm)
      implements Serializable {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Shapes that
          && block == that.block
          && rest == that.rest
          && candidates == that.candidates
          && falseAlarm == that.falseAlarm;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(Math.PI * block + Math.min(rest, 1e9) + falseAlarm);
    }
  }

  private Design(
      Columns columns,
      int[] offsets,
      Correlation blockCorrelation,
      Correlation snapshotCorrelation,
      boolean runs) {
    this.columns = columns;
    this.runs = runs;
    this.offsets = offsets;
    this.blockCorrelation = blockCorrelation;
    this.snapshotCorrelation = snapshotCorrelation;
  }

  /** Each column is a block. */
  public static Design of(Matrix phi) {
    return inBlocksOf(
        1,
        new Columns(
            new StoredOperator(phi), null, List.of(), new ConcurrentHashMap<>(), null, null));
  }

  public static Design of(Continuum continuum, Surroundings surroundings) {
    Continuum everywhere = surroundings.everywhere();
    return inBlocksOf(
        continuum.taps(),
        new Columns(
            continuum.manifold().over(continuum.grid()),
            continuum,
            Arrays.stream(Metric.sides(continuum.manifold(), continuum.grid())).boxed().toList(),
            new ConcurrentHashMap<>(),
            everywhere == null ? null : of(everywhere, Surroundings.NONE),
            surroundings.diffuse()));
  }

  private static Design inBlocksOf(int size, Columns columns) {
    int[] offsets =
        IntStream.rangeClosed(0, columns.operator().columns() / size)
            .map(block -> block * size)
            .toArray();
    return new Design(columns, offsets, Correlation.NONE, Correlation.NONE, false);
  }

  public Design inBlocks(int... sizes) {
    int[] starts = new int[sizes.length + 1];
    for (int i = 0; i < sizes.length; i++) {
      starts[i + 1] = starts[i] + sizes[i];
    }
    return new Design(columns, starts, blockCorrelation, snapshotCorrelation, false);
  }

  public synchronized Design correlated(Correlation inBlock, Correlation inTime) {
    Design design = new Design(columns, offsets, inBlock, inTime, runs);
    design.basis = inBlock.equals(blockCorrelation) ? basis : null;
    return design;
  }

  public Operator operator() {
    return columns.operator();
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

  public int largestBlock() {
    return IntStream.range(0, blocks()).map(this::blockSize).max().orElseThrow();
  }

  public Correlation blockCorrelation() {
    return blockCorrelation;
  }

  public Correlation snapshotCorrelation() {
    return snapshotCorrelation;
  }

  /** The manifold that the columns sample, if they do. */
  public Optional<Continuum> continuum() {
    return Optional.ofNullable(columns.continuum());
  }

  /** See {@link Surroundings}. */
  public Optional<Design> everywhere() {
    return Optional.ofNullable(columns.everywhere());
  }

  public Optional<Matrix> diffuse() {
    return Optional.ofNullable(columns.diffuse());
  }

  public boolean isRefined() {
    return columns.continuum() != null && columns.continuum().refined();
  }

  /** The {@link Threshold} for a search over these blocks. */
  public double threshold(double blockShape, double restShape, double falseAlarm) {
    double candidates = isRefined() ? Double.POSITIVE_INFINITY : blocks();
    Shapes key = new Shapes(blockShape, restShape, candidates, falseAlarm);
    Double gain = columns.thresholds().get(key);
    if (gain == null) {
      gain = new Threshold(blockShape, restShape, candidates, columns.sides(), falseAlarm).gain();
      columns.thresholds().put(key, gain);
    }
    return gain;
  }

  public synchronized Basis basis() {
    if (basis == null) {
      basis = new Basis(operator(), offsets, blockCorrelation);
    }
    return basis;
  }

  /** Null if the snapshots are independent. */
  public @Nullable Covariance snapshotCovariance(int snapshots) {
    boolean independent =
        snapshotCorrelation.equals(Correlation.NONE)
            || snapshotCorrelation.equals(Correlation.LEARN);
    return independent ? null : Covariance.of(snapshotCorrelation, snapshots);
  }

  /** How many coordinates of a block move freely. */
  public int freeCoordinates() {
    return isRefined() ? columns.sides().size() : 0;
  }

  public Design inRuns() {
    return new Design(columns, offsets, blockCorrelation, snapshotCorrelation, true);
  }

  /** Whether the active blocks come in runs of neighbours. */
  public boolean hasRuns() {
    return runs;
  }

  /** The columns as a comb, if they are one and each is a block. */
  public synchronized Optional<PartialFourier> comb() {
    if (comb == null) {
      comb =
          continuum()
              .filter(line -> line.taps() == 1)
              .flatMap(line -> line.manifold().comb(line.grid()))
              .stream()
              .toList();
    }
    return comb.stream().findAny();
  }
}

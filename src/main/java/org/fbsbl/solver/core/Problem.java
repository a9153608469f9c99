package org.fbsbl.solver.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fbsbl.linalg.Blas;
import org.fbsbl.linalg.GramMemo;
import org.fbsbl.linalg.InverseFactor;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.dictionary.Basis;
import org.fbsbl.solver.dictionary.Covariance;
import org.fbsbl.solver.dictionary.Design;
import org.fbsbl.solver.noise.Noise;
import org.fbsbl.solver.noise.NoiseLevel;
import org.fbsbl.solver.noise.RowNoise;
import org.jspecify.annotations.Nullable;

/** One frame in the solver's units, with its noise made white. */
public final class Problem {
  private final Design design;
  private final Basis basis;
  private final Matrix frame;
  private final Matrix data;
  private final Noise noise;
  private final @Nullable Root root;
  private final int rows;
  private final boolean complexColumns;
  private final double scale;
  private final @Nullable Covariance snapshotCovariance;
  private final List<Lane> lanes = new ArrayList<>();
  private final List<Matrix> matched = new ArrayList<>();
  private final @Nullable Matrix mixing;
  private final double energy;
  private final NoiseLevel level;
  private final Map<String, GramMemo> gramMemos = new HashMap<>(4);

  public Problem(Design design, Matrix frame, Noise noise) {
    this(design, frame, noise, null);
  }

  /** The frame may be in the columns of a root. */
  public Problem(Design design, Matrix frame, Noise noise, @Nullable Root root) {
    this.root = root;
    if (frame.rows() != design.operator().rows()) {
      throw new IllegalArgumentException(
          "the dictionary has "
              + design.operator().rows()
              + " rows, but the frame has "
              + frame.rows());
    }
    this.design = design;
    this.frame = frame;
    this.noise = noise;
    basis = design.basis();
    Matrix y = noise.shape().whiten(frame);
    rows = y.rows();
    complexColumns = basis.operator().isComplex() || noise.shape().isComplex();
    double amplitude = y.norm() / Math.sqrt((double) y.rows() * snapshots());
    boolean silent = amplitude < Double.MIN_NORMAL;
    scale = silent ? 1 : amplitude;
    data = y.scaled(1 / scale);

    snapshotCovariance = design.snapshotCovariance(y.columns());
    if (snapshotCovariance == null) {
      mixing = y.columns() > 2 * y.rows() && root == null && !silent ? rowSpace(data) : null;
      lanes.add(new Lane(mixing == null ? data : data.times(mixing), 1, snapshots()));
    } else {
      // A row of X, as a column vector x, becomes Uᴴ x.
      mixing = snapshotCovariance.axes().conjugate();
      Matrix rotated = data.times(mixing);
      for (int j = 0; j < y.columns(); j++) {
        lanes.add(new Lane(rotated.columnRange(j, 1), snapshotCovariance.variances()[j]));
      }
    }

    energy = silent ? 0 : (lanes.size() == 1 ? lanes.get(0).data() : data).energy();
    double rho = lanes.get(0).data().isComplex() || complexColumns ? 1 : 0.5;
    level = noise.level(rho, (double) rows * snapshots(), scale);
  }

  /**
   * N orthonormal columns Q with Y = Y Q Qᴴ. Independent snapshots enter only through Y Yᴴ, so the
   * N columns of Y Q can stand for all J.
   */
  private static Matrix rowSpace(Matrix data) {
    return InverseFactor.of(Blas.gram(data.adjoint()), 1e-14 * data.energy())
        .whiten(data)
        .adjoint();
  }

  /** From the lanes' weights side by side to one column for each snapshot. */
  public Matrix bySnapshot(Matrix weights) {
    return mixing == null ? weights : mixing.times(weights.adjoint()).adjoint();
  }

  /** Computes Ψᴴ Y for frames that share a dictionary, in one product. */
  public static void matchAll(List<Problem> problems) {
    List<Matrix> data = new ArrayList<>();
    problems.forEach(
        problem ->
            problem.lanes.forEach(
                lane -> data.add(problem.noise.shape().adjointTimes(lane.data()))));
    Basis basis = problems.get(0).basis;
    Matrix all = basis.operator().adjointTimes(Matrix.beside(basis.rows(), data));
    int column = 0;
    for (Problem problem : problems) {
      for (Lane lane : problem.lanes) {
        int width = lane.data().columns();
        problem.matched.add(Matrix.ofColumns(all, column, width, problem.isComplex()));
        column += width;
      }
    }
  }

  /** Ψᴴ Y. */
  public Matrix matched(int lane) {
    if (matched.isEmpty()) {
      matchAll(List.of(this));
    }
    return matched.get(lane);
  }

  /** The energy in each row of Ψᴴ R, for whitened columns R. */
  public double[] beams(Matrix residual) {
    return basis.operator().beams(noise.shape().adjointTimes(residual));
  }

  /** The energy of each whitened column. Weights alone leave them about as they were. */
  public double[] powers() {
    if (noise.shape().logDeterminant() == 0) {
      return basis.powers();
    }
    return noise.shape().whiten(basis.operator().matrix()).columnEnergies();
  }

  /** Y whitened, and in the solver's units. */
  public Matrix data() {
    return data;
  }

  /** Y as it was given. */
  public Matrix frame() {
    return frame;
  }

  /** A block of the dictionary. */
  public Atom atom(int block) {
    return noise.shape().isWhite()
        ? new GridAtom(this, block)
        : new ExplicitAtom(this, block, basis.columns(block));
  }

  /** The same frame under other blocks or correlations. */
  public Problem under(Design other) {
    return new Problem(other, frame, noise, root);
  }

  /** Other values in the same columns. */
  public Problem with(Matrix other, Noise otherNoise) {
    return new Problem(design, other, otherNoise, root);
  }

  /** Present if the columns are not the snapshots themselves. */
  public Optional<Root> root() {
    return Optional.ofNullable(root);
  }

  /** What a 1 in every snapshot is in the frame's columns, as a column. */
  public Matrix constant() {
    return root == null ? RowNoise.ones(frame.columns()) : root.constant();
  }

  /** Snapshots in the order of their time, from rows of the frame's columns. */
  public Matrix stream(Matrix columns) {
    return root == null ? columns : root.excerpt(columns);
  }

  public Design design() {
    return design;
  }

  public Basis basis() {
    return basis;
  }

  public List<Lane> lanes() {
    return lanes;
  }

  @Nullable Covariance snapshotCovariance() {
    return snapshotCovariance;
  }

  public Noise noise() {
    return noise;
  }

  public NoiseLevel level() {
    return level;
  }

  public double rho() {
    return level.rho();
  }

  public boolean isComplex() {
    return level.rho() == 1;
  }

  /** N, after whitening. */
  public int rows() {
    return rows;
  }

  public int snapshots() {
    return root == null ? frame.columns() : root.snapshots();
  }

  /** ‖Y‖²: NJ, or 0 for a frame of zeros. */
  public double energy() {
    return energy;
  }

  /** The user's Y over the solver's. */
  public double scale() {
    return scale;
  }

  /** The user's γ over the solver's. */
  public double precisionUnit(int block) {
    double ratio = basis.scale(block) / scale;
    return ratio * ratio;
  }

  /** Whether the whitened dictionary is complex. */
  boolean hasComplexColumns() {
    return complexColumns;
  }

  /** The share of the samples that hold noise, as they were not filled in. */
  public double measuredShare() {
    return Math.max(0.1, 1 - noise.imputed() / rows / snapshots());
  }

  /** For one kind of columns. A search's next support mostly has the atoms of its last. */
  public GramMemo gramMemo(String kind) {
    return gramMemos.computeIfAbsent(kind, unknown -> new GramMemo());
  }
}

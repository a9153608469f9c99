package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fbsbl.linalg.KroneckerOperator;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ExplicitAtom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Basis;
import org.fbsbl.solver.manifold.Continuum;
import org.fbsbl.solver.manifold.Kronecker;
import org.fbsbl.solver.manifold.Manifold;
import org.fbsbl.solver.manifold.PhaseRamp;
import org.fbsbl.solver.noise.StackedColumns;
import org.jspecify.annotations.Nullable;

/** A block at any position of a {@link Continuum}, rotated as its nearest on the grid. */
public final class FreeAtom extends ExplicitAtom {
  private final Problem problem;
  private final Continuum continuum;
  private final double[] position;
  private final Matrix response;
  private final @Nullable Dirichlet dirichlet;
  private final @Nullable Matrix[] matchedSlopes;
  private @Nullable Matrix slopes;
  private @Nullable Matrix tangent;
  private @Nullable Factors factors;

  /** The whitened factors of a {@link Kronecker} response, each followed by its slopes. */
  record Factors(Matrix down, Matrix across) {}

  private FreeAtom(
      Problem problem, Continuum continuum, double[] position, int block, Matrix response) {
    super(problem, block, inBasis(problem.basis(), block, response, response));
    this.problem = problem;
    this.continuum = continuum;
    this.position = position;
    this.response = response;
    matchedSlopes = new Matrix[problem.lanes().size()];
    dirichlet =
        size() == 1
                && continuum.manifold() instanceof PhaseRamp ramp
                && ramp.evenStep() != 0
                && problem.noise().shape().isWhite()
            ? Dirichlet.of(columns(), ramp.evenStep(), position[0])
            : null;
  }

  /** The atom an offset away from a position. */
  public static FreeAtom at(Problem problem, Continuum continuum, double[] from, double[] offset) {
    double[] position = continuum.move(from, offset);
    return new FreeAtom(
        problem,
        continuum,
        position,
        problem.design().continuum().orElseThrow().blockGrid().nearest(position),
        continuum.columns(position));
  }

  /** A member of a set that is off the grid. */
  public static FreeAtom of(Support support, int member) {
    return (FreeAtom) support.atom(member);
  }

  @Override
  public FreeAtom in(Problem other) {
    return new FreeAtom(other, continuum, position, block(), response);
  }

  @Override
  public boolean isListed() {
    return continuum.equals(problem.design().continuum().orElseThrow());
  }

  public double[] position() {
    return position;
  }

  public Continuum continuum() {
    return continuum;
  }

  public FreeAtom moved(double[] offset) {
    return at(problem, continuum, position, offset);
  }

  /** Whether it lies at the edge that an offset pushes against. */
  boolean isStoppedBy(double[] offset) {
    double[] made = continuum.domain().offset(position, continuum.move(position, offset));
    double beyondHalf = 0;
    for (int i = 0; i < offset.length; i++) {
      beyondHalf += (made[i] - offset[i] / 2) * offset[i];
    }
    return beyondHalf <= 0;
  }

  @Override
  public Matrix gramWith(Support support) {
    return dirichlet == null ? super.gramWith(support) : Dirichlet.gramWith(support, this);
  }

  @Override
  public Matrix gramOf(Support support) {
    return dirichlet == null ? super.gramOf(support) : Dirichlet.gramOf(support);
  }

  @Nullable Dirichlet dirichlet() {
    return dirichlet;
  }

  boolean isSeparable() {
    return continuum.manifold() instanceof Kronecker
        && (problem.noise().shape().isWhite() || problem.noise().shape() instanceof StackedColumns);
  }

  Factors factors() {
    if (factors == null) {
      Kronecker both = (Kronecker) continuum.manifold();
      Matrix down = withSlopes(both.down(), new double[] {position[0]});
      Matrix across = withSlopes(both.across(), Arrays.copyOfRange(position, 1, position.length));
      down.scale(1 / scale(problem.basis()));
      factors =
          problem.noise().shape() instanceof StackedColumns stacked
              ? new Factors(stacked.down().whiten(down), stacked.across(1).whiten(across))
              : new Factors(down, across);
    }
    return factors;
  }

  /** Its columns, and then their slopes along each direction. */
  Matrix tangent() {
    if (tangent == null) {
      tangent = Matrix.beside(problem.rows(), List.of(columns(), slopes()));
    }
    return tangent;
  }

  /** Dᴴ Y. */
  Matrix matchedSlopes(int lane) {
    Matrix product = matchedSlopes[lane];
    if (product == null) {
      Matrix data = problem.lanes().get(lane).data();
      product = isSeparable() ? separableSlopes(data) : slopes().adjointTimes(data);
      matchedSlopes[lane] = product;
    }
    return product;
  }

  /** (b ⊗ a)ᴴ vec Y = aᴴ Y b̄. */
  private Matrix separableSlopes(Matrix data) {
    Matrix down = factors().down();
    Matrix all =
        down.adjointTimes(KroneckerOperator.reshaped(data, down.rows()))
            .times(factors().across().conjugate());
    Matrix product = Matrix.zeros(position.length, 1, true);
    for (int i = 0; i < position.length; i++) {
      product.setBlock(i, 0, all, i == 0 ? 1 : 0, 1, i, 1);
    }
    return product;
  }

  private Matrix slopes() {
    if (slopes == null) {
      slopes = problem.noise().shape().whiten(signatureSlopes());
    }
    return slopes;
  }

  private static Matrix withSlopes(Manifold manifold, double[] position) {
    Matrix response = manifold.response(position);
    return Matrix.beside(response.rows(), List.of(response, manifold.jacobian(position, response)));
  }

  private Matrix signatureSlopes() {
    Matrix jacobian = continuum.jacobian(position, response);
    if (size() == 1) {
      jacobian.scale(1 / scale(problem.basis()));
      return jacobian;
    }
    List<Matrix> parts = new ArrayList<>();
    for (int first = 0; first < jacobian.columns(); first += size()) {
      parts.add(inBasis(problem.basis(), block(), response, jacobian.columnRange(first, size())));
    }
    return Matrix.beside(jacobian.rows(), parts);
  }

  @Override
  public double scale(Basis basis) {
    return scale(basis, block(), response);
  }

  /** A response may grow from one grid point to the next, so one column goes by its own norm. */
  private static double scale(Basis basis, int block, Matrix response) {
    return response.columns() == 1
        ? Math.max(Double.MIN_NORMAL, response.norm())
        : basis.scale(block);
  }

  private static Matrix inBasis(Basis basis, int block, Matrix response, Matrix raw) {
    return (raw.columns() == 1 ? raw : raw.times(basis.transform(block)))
        .scaled(1 / scale(basis, block, response));
  }
}

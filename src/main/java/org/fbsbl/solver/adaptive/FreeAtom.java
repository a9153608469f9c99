package org.fbsbl.solver.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.fbsbl.linalg.Matrix;
import org.fbsbl.solver.core.ExplicitAtom;
import org.fbsbl.solver.core.Problem;
import org.fbsbl.solver.core.Support;
import org.fbsbl.solver.dictionary.Basis;
import org.fbsbl.solver.manifold.Continuum;
import org.jspecify.annotations.Nullable;

/** A block at any position of a {@link Continuum}, rotated as its nearest on the grid. */
public final class FreeAtom extends ExplicitAtom {
  private final Problem problem;
  private final Continuum continuum;
  private final double[] position;
  private final Matrix response;
  private @Nullable Tangent tangent;

  /**
   * What a {@link PositionFit} needs of an atom.
   *
   * @param columns its own, and then their slopes along each direction
   * @param matched the slopes' products with each lane's data
   */
  record Tangent(Matrix columns, List<Matrix> matched) {}

  private FreeAtom(
      Problem problem, Continuum continuum, double[] position, int block, Matrix response) {
    super(problem, block, inBasis(problem.basis(), block, response, response));
    this.problem = problem;
    this.continuum = continuum;
    this.position = position;
    this.response = response;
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
    return continuum == problem.design().continuum().orElseThrow();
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

  Tangent tangent() {
    if (tangent == null) {
      Matrix slopes = problem.noise().shape().whiten(slopes());
      List<Matrix> matched = new ArrayList<>();
      problem.lanes().forEach(lane -> matched.add(slopes.adjointTimes(lane.data())));
      tangent = new Tangent(Matrix.beside(slopes.rows(), List.of(columns(), slopes)), matched);
    }
    return tangent;
  }

  /** Of its signature. */
  private Matrix slopes() {
    Matrix jacobian = continuum.jacobian(position, response);
    if (size() == 1) {
      jacobian.scale(1 / scale(problem.basis()));
      return jacobian;
    }
    List<Matrix> slopes = new ArrayList<>();
    for (int first = 0; first < jacobian.columns(); first += size()) {
      slopes.add(inBasis(problem.basis(), block(), response, jacobian.columnRange(first, size())));
    }
    return Matrix.beside(jacobian.rows(), slopes);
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

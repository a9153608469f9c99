package org.fbsbl.solver;

import org.fbsbl.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * A block at any position of a {@link Continuum}, scaled and rotated as its nearest on the grid.
 */
final class FreeAtom implements Atom {
  private final Problem problem;
  private final double position;
  private final int block;
  private final Matrix columns;
  private final @Nullable Matrix[] matched;

  FreeAtom(Problem problem, Continuum continuum, double position) {
    this.problem = problem;
    this.position = continuum.confine(position);
    block = continuum.blockGrid().nearest(this.position);
    Basis basis = problem.basis();
    Matrix raw = continuum.columns(this.position);
    columns = raw.columns() == 1 ? raw : raw.times(basis.transform(block));
    columns.scale(1 / basis.scale(block));
    matched = new Matrix[problem.lanes().size()];
  }

  double position() {
    return position;
  }

  @Override
  public int block() {
    return block;
  }

  @Override
  public int size() {
    return columns.columns();
  }

  @Override
  public Matrix columns() {
    return columns;
  }

  @Override
  public double power(int column) {
    return problem.basis().power(problem.basis().start(block) + column);
  }

  @Override
  public Matrix matched(int lane) {
    Matrix product = matched[lane];
    if (product == null) {
      product = columns.adjointTimes(problem.lanes().get(lane).data());
      matched[lane] = product;
    }
    return product.copy();
  }

  @Override
  public Matrix gramWith(Support support) {
    return support.columns().adjointTimes(columns);
  }
}
